package dev.gatehouse.test.internal.matrix.guards;

import java.lang.reflect.Method;
import org.springframework.util.ClassUtils;

/**
 * A method under method security.
 *
 * @param bean the bean's name; empty for an object that is not a bean
 * @param judgesResult whether the check needs a result, which a failed request may never have had
 */
public record Guard(String bean, Method method, boolean judgesResult) {
    @Override
    public String toString() {
        return ClassUtils.getShortName(method.getDeclaringClass()) + "." + method.getName();
    }
}

package dev.gatehouse.test.internal.matrix.values;

import java.lang.annotation.Annotation;
import java.lang.reflect.Type;
import java.util.List;

/** A property as the member that receives it is declared: a field, a setter or a constructor's parameter. */
record DeclaredProperty(
        String name,
        String javaName,
        Type type,
        Class<?> declaringClass,
        List<Annotation> annotations,
        boolean required) {

    DeclaredProperty withPrefix(String prefix) {
        return new DeclaredProperty(prefix + name, javaName, type, declaringClass, annotations, required);
    }
}

package dev.gatehouse.test.internal.matrix.endpoints;

import java.lang.reflect.Method;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.core.DefaultParameterNameDiscoverer;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpEntity;
import org.springframework.util.ClassUtils;
import org.springframework.util.StringUtils;
import org.springframework.web.method.HandlerMethod;

/**
 * The code behind an endpoint.
 *
 * @param target a {@link HandlerMethod}, a handler function or a view controller
 */
public record Handler(Object target) {
    private static final String LAMBDA = "$$Lambda";

    /** Returns what tells this handler from others, whether it comes from the mapping or from a request. */
    public Object identity() {
        return target instanceof HandlerMethod method ? Map.entry(method.getBeanType(), method.getMethod()) : target;
    }

    /** Returns the class that holds the code; for a lambda, the class in which it is written. */
    public Class<?> type() {
        return target instanceof HandlerMethod method ? method.getBeanType() : sourceOf(target.getClass());
    }

    /** Returns the class in which a lambda is written, the class behind a generated subclass, or else the class itself. */
    public static Class<?> sourceOf(Class<?> type) {
        int lambda = type.getName().indexOf(LAMBDA);
        return lambda < 0
                ? ClassUtils.getUserClass(type)
                : ClassUtils.resolveClassName(type.getName().substring(0, lambda), type.getClassLoader());
    }

    /** Returns the controller method, or null for any other kind of handler. */
    public @Nullable Method method() {
        return target instanceof HandlerMethod method ? method.getMethod() : null;
    }

    public boolean isActuator() {
        String name = type().getName();
        return name.startsWith("org.springframework.boot.") && name.contains(".actuate.");
    }

    /** Whether the declared result is one that stays open. */
    public boolean returnsStream() {
        if (!(target instanceof HandlerMethod method)) {
            return false;
        }
        ResolvableType result = ResolvableType.forMethodParameter(method.getReturnType());
        if (HttpEntity.class.isAssignableFrom(result.toClass())) {
            result = result.getGeneric();
        }
        // By name, since the emitters belong to a web stack that may be absent.
        return result.toClass().getSimpleName().matches("SseEmitter|ResponseBodyEmitter|StreamingResponseBody")
                || result.getGeneric().toClass().getSimpleName().equals("ServerSentEvent");
    }

    public List<MethodParameter> parameters() {
        return target instanceof HandlerMethod method ? List.of(method.getMethodParameters()) : List.of();
    }

    /** Returns the name that an annotation gives to a parameter, or else the parameter's own. */
    public static String nameOf(MethodParameter parameter, String... annotated) {
        parameter.initParameterNameDiscovery(new DefaultParameterNameDiscoverer());
        return Stream.of(annotated)
                .filter(StringUtils::hasText)
                .findFirst()
                .orElseGet(() -> String.valueOf(parameter.getParameterName()));
    }

    @Override
    public String toString() {
        if (isActuator()) {
            return "an actuator endpoint";
        }
        String type = ClassUtils.getShortName(type());
        return target instanceof HandlerMethod method
                ? type + "." + method.getMethod().getName()
                : "a handler in " + type;
    }
}

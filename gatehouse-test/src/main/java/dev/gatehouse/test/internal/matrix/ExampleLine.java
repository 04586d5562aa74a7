package dev.gatehouse.test.internal.matrix;

import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.endpoints.Handler;
import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RequestPart;
import org.springframework.web.bind.annotation.ValueConstants;

/** Drafts the line of Java that would give an endpoint its example request. */
final class ExampleLine {
    private static final Set<String> METHODS_WITH_BODY = Set.of("POST", "PUT", "PATCH");

    private ExampleLine() {}

    static String of(AppEndpoint endpoint) {
        Handler handler = endpoint.handler();
        String inputs = handler.isActuator()
                ? ""
                : handler.parameters().stream().map(ExampleLine::input).collect(Collectors.joining());
        if (inputs.isEmpty()
                && (handler.method() == null || handler.isActuator())
                && METHODS_WITH_BODY.contains(endpoint.method())) {
            inputs = ".json(\"{...}\")";
        }
        String calls = endpoint.path().gaps().stream()
                        .map(gap -> call("path", gap.name()))
                        .distinct()
                        .collect(Collectors.joining())
                + inputs;
        return ".example(" + quoted(endpoint.name()) + ", request -> request"
                + (calls.isEmpty() ? call("query", "name") : calls) + ")";
    }

    static String quoted(String text) {
        return '"' + text.replace("\\", "\\\\").replace("\"", "\\\"") + '"';
    }

    private static String input(MethodParameter parameter) {
        RequestParam query = parameter.getParameterAnnotation(RequestParam.class);
        RequestHeader header = parameter.getParameterAnnotation(RequestHeader.class);
        RequestPart part = parameter.getParameterAnnotation(RequestPart.class);
        if (query != null && isRequired(query.required(), query.defaultValue())) {
            String name = Handler.nameOf(parameter, query.name(), query.value());
            boolean file = parameter.getGenericParameterType().getTypeName().contains("MultipartFile");
            return file ? part(name) : call("query", name);
        }
        if (header != null && isRequired(header.required(), header.defaultValue())) {
            return call("header", Handler.nameOf(parameter, header.name(), header.value()));
        }
        if (part != null && part.required()) {
            return part(Handler.nameOf(parameter, part.name(), part.value()));
        }
        return parameter.hasParameterAnnotation(RequestBody.class) ? ".json(" + quoted(json(parameter)) + ")" : "";
    }

    private static boolean isRequired(boolean required, String defaultValue) {
        return required && defaultValue.equals(ValueConstants.DEFAULT_NONE);
    }

    private static String json(MethodParameter parameter) {
        ResolvableType declared = ResolvableType.forMethodParameter(parameter);
        Class<?> type = (declared.toClass().getSimpleName().matches("Mono|Optional") ? declared.getGeneric() : declared)
                .toClass();
        if (type.getName().startsWith("java.")) {
            return "...";
        }
        return Stream.of(type.getDeclaredFields())
                .filter(field -> !Modifier.isStatic(field.getModifiers()) && !field.isSynthetic())
                .map(Field::getName)
                .map(name -> '"' + name + "\": ...")
                .collect(Collectors.joining(", ", "{", "}"));
    }

    private static String part(String name) {
        return ".part(" + quoted(name) + ", \"file.txt\", \"...\".getBytes())";
    }

    private static String call(String method, String name) {
        return "." + method + "(" + quoted(name) + ", \"...\")";
    }
}

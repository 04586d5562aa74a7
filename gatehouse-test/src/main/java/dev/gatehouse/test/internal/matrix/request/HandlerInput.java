package dev.gatehouse.test.internal.matrix.request;

import dev.gatehouse.test.internal.matrix.endpoints.AppEndpoint;
import dev.gatehouse.test.internal.matrix.endpoints.Handler;
import dev.gatehouse.test.internal.matrix.values.Constraints;
import dev.gatehouse.test.internal.matrix.values.Input;
import java.lang.annotation.Annotation;
import java.security.Principal;
import java.time.ZoneId;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.beans.BeanUtils;
import org.springframework.core.MethodParameter;
import org.springframework.core.ResolvableType;
import org.springframework.http.HttpEntity;
import org.springframework.http.HttpHeaders;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.ValueConstants;

/** Something that a handler takes from a request, and where the request holds it. */
public record HandlerInput(Place place, Input input) {
    private static final Pattern FILE_TYPE = Pattern.compile("MultipartFile|FilePart|Part");
    private static final Pattern LIBRARY_TYPE =
            Pattern.compile("(java|jakarta|kotlin|reactor)\\..*|org\\.springframework"
                    + "\\.(web|http|ui|validation|security|data|core|context|boot|hateoas|session)\\..*");
    private static final Pattern FORM_ANNOTATION =
            Pattern.compile("Valid|Validated|ModelAttribute|ParameterObject|Parameter|Nullable|NotNull");

    public enum Place {
        PATH,
        QUERY,
        HEADER,
        COOKIE,
        BODY,
        /** A part of a multipart body that a converter reads. */
        PART,
        FILE,
        /** An object whose properties Spring binds from the query or a form. */
        FORM
    }

    /** Returns every gap of the path, in order, and then the handler's other parameters. */
    public static List<HandlerInput> of(AppEndpoint endpoint) {
        List<HandlerInput> declared = endpoint.handler().isActuator()
                ? List.of()
                : endpoint.handler().parameters().stream()
                        .flatMap(parameter -> read(parameter).stream())
                        .toList();
        Stream<HandlerInput> gaps = endpoint.path().gaps().stream()
                .map(gap -> declared.stream()
                        .filter(each -> each.place == Place.PATH && each.name().equals(gap.name()))
                        .findFirst()
                        .orElseGet(() -> new HandlerInput(Place.PATH, Input.text(gap.name()))));
        return Stream.concat(gaps, declared.stream().filter(each -> each.place != Place.PATH))
                .toList();
    }

    public String name() {
        return input.name();
    }

    static boolean isFile(Input input) {
        Input single = input.isCollection() ? input.item() : input;
        return FILE_TYPE.matcher(single.rawType().getSimpleName()).matches()
                && single.rawType().isInterface();
    }

    private static Optional<HandlerInput> read(MethodParameter parameter) {
        Constraints annotations = Constraints.of(parameter.getParameterAnnotations());
        Map<String, Place> places = Map.of(
                "PathVariable", Place.PATH,
                "RequestParam", Place.QUERY,
                "RequestHeader", Place.HEADER,
                "CookieValue", Place.COOKIE,
                "RequestPart", Place.PART);
        for (Map.Entry<String, Place> place : places.entrySet()) {
            String annotation = place.getKey();
            if (annotations.has(annotation)) {
                boolean required = place.getValue() == Place.PATH
                        || (annotations.texts(annotation, "required").noneMatch("false"::equals)
                                && annotations
                                        .values(annotation, "defaultValue")
                                        .allMatch(ValueConstants.DEFAULT_NONE::equals)
                                && !parameter.isOptional());
                Input input = input(parameter, annotations, required, annotations.texts(annotation, "name"));
                boolean takesAll =
                        place.getValue() != Place.PART && (input.is(Map.class) || input.is(HttpHeaders.class));
                return takesAll
                        ? Optional.empty()
                        : Optional.of(new HandlerInput(isFile(input) ? Place.FILE : place.getValue(), input));
            }
        }
        Class<?> type = parameter.getParameterType();
        Input input = input(parameter, annotations, true, Stream.empty());
        if (parameter.hasParameterAnnotation(RequestBody.class) || HttpEntity.class.isAssignableFrom(type)) {
            return Optional.of(new HandlerInput(Place.BODY, input));
        }
        if (isFile(input)) {
            return Optional.of(new HandlerInput(Place.FILE, input));
        }
        // Any other annotation, such as @AuthenticationPrincipal, leads to a resolver that does not read the request.
        boolean bound = Stream.of(parameter.getParameterAnnotations())
                .map(Annotation::annotationType)
                .allMatch(each -> each.getName().startsWith("jakarta.validation.")
                        || each.getSimpleName().equals("DateTimeFormat")
                        || FORM_ANNOTATION.matcher(each.getSimpleName()).matches());
        if (bound && BeanUtils.isSimpleProperty(type) && !input.is(Locale.class) && !input.is(ZoneId.class)) {
            return Optional.of(
                    new HandlerInput(Place.QUERY, input(parameter, annotations, type.isPrimitive(), Stream.empty())));
        }
        boolean form =
                bound && !LIBRARY_TYPE.matcher(input.rawType().getName()).matches() && !input.is(Principal.class);
        return form ? Optional.of(new HandlerInput(Place.FORM, input)) : Optional.empty();
    }

    private static Input input(
            MethodParameter parameter, Constraints annotations, boolean required, Stream<String> names) {
        return new Input(
                Handler.nameOf(parameter, names.toArray(String[]::new)),
                Handler.nameOf(parameter),
                ResolvableType.forMethodParameter(parameter),
                annotations,
                Constraints.NONE,
                required || annotations.demandsValue(),
                null);
    }
}

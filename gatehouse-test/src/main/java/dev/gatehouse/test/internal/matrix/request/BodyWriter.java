package dev.gatehouse.test.internal.matrix.request;

import dev.gatehouse.test.internal.matrix.http.PreparedRequest;
import dev.gatehouse.test.internal.matrix.values.Constraints;
import dev.gatehouse.test.internal.matrix.values.Input;
import dev.gatehouse.test.internal.matrix.values.JsonTree;
import java.nio.charset.StandardCharsets;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;
import org.springframework.util.StringUtils;
import org.springframework.web.util.HtmlUtils;
import org.springframework.web.util.UriUtils;

/** Writes a tree of values into a request, in the media type that the mapping consumes. */
final class BodyWriter {

    private BodyWriter() {}

    static void writeBody(ExampleRequest draft, Input input, Object value) {
        String declared = draft.headers.getFirst(HttpHeaders.CONTENT_TYPE);
        boolean raw = isRaw(input);
        String type = declared != null
                ? declared
                : raw
                        ? (input.is(String.class) ? "text/plain;charset=UTF-8" : "application/octet-stream")
                        : "application/json";
        if (raw) {
            draft.body(type, value.toString());
        } else if (type.contains("json-patch")) {
            draft.body(type, "[]");
        } else if (type.contains("xml")) {
            String root = Stream.of("XmlRootElement.name", "JacksonXmlRootElement.localName", "JsonRootName.value")
                    .map(source -> source.split("\\.", 2))
                    .flatMap(source ->
                            Constraints.of(input.rawType().getAnnotations()).texts(source[0], source[1]))
                    .filter(name -> !name.startsWith("##"))
                    .findFirst()
                    .orElseGet(() -> StringUtils.uncapitalize(input.rawType().getSimpleName()));
            draft.body(type, xml(root, value));
        } else if (type.startsWith(MediaType.APPLICATION_FORM_URLENCODED_VALUE)) {
            writeForm(draft, JsonTree.leaves(value));
        } else {
            draft.body(type, JsonTree.write(value));
        }
    }

    /** Whether the handler takes the body as it comes. */
    static boolean isRaw(Input input) {
        return input.is(String.class)
                || input.is(byte[].class)
                || (input.isCollection() ? input.item() : input)
                        .rawType()
                        .getSimpleName()
                        .matches("(InputStream)?Resource|InputStream|DataBuffer|ByteBuffer");
    }

    static void writeForm(ExampleRequest draft, Map<String, Object> fields) {
        draft.body(
                MediaType.APPLICATION_FORM_URLENCODED_VALUE,
                fields.entrySet().stream()
                        .map(field -> UriUtils.encode(field.getKey(), StandardCharsets.UTF_8) + "="
                                + UriUtils.encode(field.getValue().toString(), StandardCharsets.UTF_8))
                        .collect(Collectors.joining("&")));
    }

    static void writePart(ExampleRequest draft, String name, Object value) {
        if (value instanceof List<?> items && items.stream().allMatch(GeneratedFile.class::isInstance)) {
            items.forEach(item -> writePart(draft, name, item));
            return;
        }
        draft.headers.set(HttpHeaders.CONTENT_TYPE, PreparedRequest.MULTIPART);
        if (value instanceof GeneratedFile file) {
            draft.parts.add(file.toPart(name.replaceFirst("\\[\\d+]$", "")));
        } else if (JsonTree.isScalar(value)) {
            draft.parts.add(
                    new PreparedRequest.Part(name, null, value.toString().getBytes(StandardCharsets.UTF_8)));
        } else {
            byte[] json = JsonTree.write(value).getBytes(StandardCharsets.UTF_8);
            draft.parts.add(new PreparedRequest.Part(name, null, json, MediaType.APPLICATION_JSON));
        }
    }

    private static String xml(String name, Object value) {
        if (value instanceof List<?> items) {
            return items.stream().map(item -> xml(name, item)).collect(Collectors.joining());
        }
        String content = value instanceof Map
                ? JsonTree.members(value).entrySet().stream()
                        .map(member -> xml(member.getKey(), member.getValue()))
                        .collect(Collectors.joining())
                : HtmlUtils.htmlEscapeDecimal(value.toString(), "UTF-8");
        return "<" + name + ">" + content + "</" + name + ">";
    }
}

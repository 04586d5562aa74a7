package dev.gatehouse.test.internal.matrix.request;

import dev.gatehouse.test.internal.matrix.http.PreparedRequest;
import dev.gatehouse.test.internal.matrix.values.Input;
import java.nio.charset.StandardCharsets;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;

/** A small file to upload. The choice picks among the kinds that apps commonly insist on. */
record GeneratedFile(String word, Input input, int choice) {
    /** One grey pixel. */
    private static final byte[] PNG = Base64.getDecoder()
            .decode("iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAAAAAA6fptVAAAACklEQVR4nGNoAAAAggCBd81ytgAAAABJRU5ErkJggg==");

    private static final Pattern FOR_AN_IMAGE = Pattern.compile(".*(image|photo|picture|avatar|logo|icon).*");

    PreparedRequest.Part toPart(String name) {
        List<String> kinds = FOR_AN_IMAGE.matcher(input.foldedName()).matches()
                ? List.of("png", "txt", "pdf", "csv")
                : List.of("txt", "png", "pdf", "csv");
        String kind = kinds.get(choice % kinds.size());
        String text = kind.equals("pdf") ? "%PDF-1.4\n%" + word + "\n%%EOF\n" : word + "\n";
        return new PreparedRequest.Part(
                name, word + "." + kind, kind.equals("png") ? PNG : text.getBytes(StandardCharsets.UTF_8));
    }
}

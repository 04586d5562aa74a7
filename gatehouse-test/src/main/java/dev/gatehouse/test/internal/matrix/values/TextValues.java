package dev.gatehouse.test.internal.matrix.values;

import com.github.curiousoddman.rgxgen.RgxGen;
import com.github.curiousoddman.rgxgen.config.RgxGenOption;
import com.github.curiousoddman.rgxgen.config.RgxGenProperties;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.regex.PatternSyntaxException;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.springframework.util.StringUtils;

/**
 * Texts to try for an input, likeliest first.
 *
 * <p>Handlers really run, and may call or mail what a text names. So every host here is under a top-level domain that
 * RFC 2606 reserves, and an example or a pattern's match that looks like any other host is passed over.
 */
public final class TextValues {
    private static final Pattern NAMES_A_HOST =
            Pattern.compile("//|@|[\\p{L}\\d]\\.\\p{L}{2}|\\d+(\\.\\d+){3}|:\\p{XDigit}*:\\p{XDigit}*:|::");
    private static final Pattern FOR_A_HOST = Pattern.compile(
            "(url|uri|link|href|website|homepage|webhook|callback|endpoint|host|hostname|domain|server|ip|inetaddress|e?mail|recipient|phone|mobile)s?");
    /** Texts that must be unique or are free, so that an example can take a word on its end. */
    private static final Pattern EXTENSIBLE = Pattern.compile(
            "id|key|code|name|username|login|slug|sku|title|label|subject|description|content|text|body|comment|message|notes?");

    private static final int MATCH_ATTEMPTS = 50;
    private static final int LONGEST = 10_000;

    private TextValues() {}

    static Stream<String> candidates(Input input, String word) {
        List<String> patterns = input.constraints().patterns();
        List<String> known = ofKnownKind(input, word);
        boolean address = FOR_A_HOST.matcher(kindOf(input)).matches();
        List<String> examples = input.examples()
                .filter(example -> !address && !namesHost(example))
                .toList();
        boolean extensible = known.isEmpty()
                && (input.constraints().isUnique()
                        || EXTENSIBLE.matcher(input.lastWord()).matches());
        String sized = sized(word, input.constraints());
        Stream<String> free = Stream.of(
                sized,
                sized.toUpperCase(Locale.ROOT),
                StringUtils.capitalize(sized),
                sized(Integer.toString(100_000_000 + Words.number(word, 900_000_000)), input.constraints()));
        return Stream.of(
                        examples.stream().filter(any -> extensible).limit(1).map(example -> example + word),
                        examples.stream(),
                        known.stream(),
                        // A bare word in place of a host could be looked up in the local domain.
                        free.filter(any -> !address).limit(patterns.isEmpty() ? 1 : 4),
                        patterns.stream()
                                .filter(any -> !address || known.isEmpty())
                                .flatMap(regex -> matches(regex, word)))
                .flatMap(texts -> texts)
                .filter(text -> text.length() >= input.constraints().minSize()
                        && text.length() <= input.constraints().maxSize()
                        && patterns.stream().allMatch(regex -> isMatch(regex, text)));
    }

    public static boolean namesHost(String text) {
        return NAMES_A_HOST.matcher(text).find();
    }

    /** Returns texts that match a regular expression, the same ones for the same seed. */
    public static Stream<String> matches(String regex, String seed) {
        Random random = new Random(seed.hashCode());
        return IntStream.range(0, MATCH_ATTEMPTS)
                .mapToObj(attempt -> generate(regex, 4 + attempt, random))
                .flatMap(Optional::stream)
                .filter(text -> !text.isBlank() && isMatch(regex, text))
                .filter(text -> !namesHost(text));
    }

    private static Optional<String> generate(String regex, int repeats, Random random) {
        try {
            RgxGenProperties properties = new RgxGenProperties();
            RgxGenOption.INFINITE_PATTERN_REPETITION.setInProperties(properties, repeats);
            return Optional.of(RgxGen.parse(properties, regex).generate(random));
        } catch (RuntimeException unsupportedSyntax) {
            return Optional.empty();
        }
    }

    private static boolean isMatch(String regex, String text) {
        try {
            return Pattern.matches(regex, text);
        } catch (PatternSyntaxException forTheAppToReport) {
            return true;
        }
    }

    private static String sized(String word, Constraints constraints) {
        int length = Math.min(Math.max(word.length(), constraints.minSize()), Math.min(constraints.maxSize(), LONGEST));
        return word.repeat(length / word.length() + 1).substring(0, length);
    }

    private static List<String> ofKnownKind(Input input, String word) {
        return switch (kindOf(input)) {
            case "email", "mail", "emails", "recipient", "recipients" ->
                List.of(word + "@example.invalid", word + "@example.test");
            case "url",
                    "urls",
                    "uri",
                    "uris",
                    "link",
                    "links",
                    "href",
                    "website",
                    "homepage",
                    "webhook",
                    "callback",
                    "endpoint" -> List.of("https://example.invalid/" + word, "http://example.test/" + word);
            case "host", "hosts", "hostname", "domain", "domains", "server", "servers" ->
                List.of(word + ".invalid", word + ".test");
            case "ip", "ips", "inetaddress" -> List.of("127.0.0.1");
            // North America keeps 555-0100 to 555-0199 for fiction.
            case "phone", "telephone", "mobile" ->
                Stream.of("+120255501%02d", "20255501%02d", "202-555-01%02d", "120255501%02d")
                        .map(form -> String.format(Locale.ROOT, form, Words.number(word, 100)))
                        .toList();
            // The same in every field, so that a confirmation matches.
            case "password" -> List.of("Matrix-pass-1!", "MatrixPass1");
            case "uuid", "guid" -> List.of(Words.uuid(word).toString());
            case "currency" -> List.of("EUR");
            case "country" -> List.of("US");
            case "language", "lang", "locale" -> List.of("en");
            case "timezone", "zoneid" -> List.of("UTC");
            case "color", "colour" -> List.of("#336699");
            case "cron" -> List.of("0 0 0 1 1 ?");
            case "duration" -> List.of("PT1H");
            case "period" -> List.of("P1D");
            case "date" -> List.of("2000-01-17", "2000-01-17T10:00:00Z");
            case "filename" -> List.of(word + ".txt");
            case "creditcardnumber" -> List.of("4111111111111111");
            case "isbn" -> List.of("9780000000002");
            default -> List.of();
        };
    }

    /** The constraint says most about a text, then its type, then its name. */
    private static String kindOf(Input input) {
        String name = input.foldedName();
        return Stream.of("Email", "URL", "UUID", "CreditCardNumber", "ISBN")
                .filter(input.constraints()::has)
                .findFirst()
                .or(() -> Optional.of(input.rawType())
                        .filter(type -> type.getName().matches("java\\.(net|time|util)\\..*"))
                        .map(Class::getSimpleName))
                .or(() -> Stream.of("password", "email", "phone", "timezone", "filename", "currency", "country", "lang")
                        .filter(kind -> name.matches(".*" + kind + "(address|number|code|key|confirm.*)?"))
                        .findFirst())
                .or(() -> Optional.of("host")
                        .filter(any -> name.matches(".*((host|server|domain)name|(remote|server|host)addr(ess)?)")))
                .orElseGet(() -> name.matches(".*ip(v[46])?addr(ess)?") ? "ip" : input.lastWord())
                .toLowerCase(Locale.ROOT);
    }
}

package dev.gatehouse.test.internal.matrix.endpoints;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.FileVisitOption;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.core.io.ClassPathResource;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.Resource;
import org.springframework.core.io.UrlResource;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.util.AntPathMatcher;
import org.springframework.util.StringUtils;
import org.springframework.web.util.UriUtils;

/**
 * Gives rows to the files that Spring's resource handlers serve.
 *
 * <p>A file gets its own row, so that one which is newly exposed fails the run. Scripts, styles, images and fonts share
 * a row per top folder, since builds rename them, and so do the files of a crowded folder. A shared row is tried with
 * its first file.
 *
 * @param unlisted what the bounds have left out
 */
public record StaticFiles(List<AppEndpoint> endpoints, List<String> unlisted) {
    public static final StaticFiles NONE = new StaticFiles(List.of(), List.of());

    static final int MOST_ROWS = 100;
    private static final int MOST_FILES = 20_000;
    private static final int MOST_ROWS_PER_FOLDER = 10;
    private static final int MOST_ROWS_AT_THE_TOP = 40;
    private static final Pattern ASSET = Pattern.compile(
            "(?i)webjars/.*|.*\\.(m?js|css|map|png|jpe?g|gif|svg|webp|avif|ico|woff2?|ttf|otf|eot)(\\.gz|\\.br)?");
    /** Spring never serves these folders, and a path pattern cannot spell these characters. */
    private static final Pattern NOT_TRIED = Pattern.compile(".*(WEB-INF|META-INF).*|.*[{}*?%;\\\\\\p{Cc}].*");

    public static boolean serves(Handler handler) {
        return handler.method() == null
                && handler.type().getSimpleName().matches("ResourceHttpRequestHandler|ResourceWebHandler");
    }

    /** Lists the files of the handlers, each given by the pattern at which it is mapped. */
    public static StaticFiles of(Map<String, Handler> handlers, List<AppEndpoint> others) {
        Map<String, AppEndpoint> rows = new TreeMap<>();
        List<String> unlisted = new ArrayList<>();
        // The longer pattern is the one that Spring picks.
        handlers.entrySet().stream()
                .sorted(Comparator.comparing(mapped -> -mapped.getKey().length()))
                .forEach(mapped -> {
                    String prefix = mapped.getKey().replaceFirst("[^/]*[*?{].*", "");
                    List<String> files = filesOf(mapped.getValue(), unlisted).stream()
                            .filter(file -> new AntPathMatcher().match(mapped.getKey(), prefix + file))
                            .toList();
                    rowsFor(files, prefix.contains("/webjars/"))
                            .forEach((row, file) -> rows.putIfAbsent(
                                    "GET " + prefix + row, endpoint(prefix + row, prefix + file, mapped.getValue())));
                });
        others.forEach(endpoint -> rows.remove(endpoint.name()));
        if (rows.size() > MOST_ROWS) {
            unlisted.add("The static files after the first " + MOST_ROWS + " of " + rows.size() + " rows");
        }
        return new StaticFiles(rows.values().stream().limit(MOST_ROWS).toList(), unlisted);
    }

    /** Returns the file to try for each row. */
    private static Map<String, String> rowsFor(List<String> files, boolean allAssets) {
        Predicate<String> isAsset = file -> allAssets || ASSET.matcher(file).matches();
        Map<String, Long> crowds = files.stream()
                .filter(isAsset.negate())
                .collect(Collectors.groupingBy(StaticFiles::topFolder, Collectors.counting()));
        Map<String, String> rows = new TreeMap<>();
        for (String file : files) {
            String folder = topFolder(file);
            boolean crowded =
                    crowds.getOrDefault(folder, 0L) > (folder.isEmpty() ? MOST_ROWS_AT_THE_TOP : MOST_ROWS_PER_FOLDER);
            String shared = folder.isEmpty() ? "*" + file.replaceFirst("^.*(?=\\.)|^[^.]*$", "") : folder + "**";
            rows.putIfAbsent(crowded || isAsset.test(file) ? shared : file, file);
        }
        return rows;
    }

    private static String topFolder(String file) {
        return file.substring(0, file.indexOf('/') + 1);
    }

    private static AppEndpoint endpoint(String row, String path, Handler handler) {
        return new AppEndpoint("GET " + row, "GET", new PathTemplate(path), Conditions.NONE, handler, false);
    }

    private static Set<String> filesOf(Handler handler, List<String> unlisted) {
        Set<String> files = new TreeSet<>();
        // By name, since each web stack has its own class.
        List<?> locations = Objects.requireNonNull(ReflectionTestUtils.invokeMethod(handler.target(), "getLocations"));
        for (Object location : locations) {
            try {
                List<String> found = filesIn((Resource) location);
                found.stream().filter(NOT_TRIED.asMatchPredicate().negate()).forEach(files::add);
                if (found.size() >= MOST_FILES) {
                    unlisted.add("The static files after the first " + MOST_FILES + " in " + location);
                }
            } catch (IOException | UncheckedIOException unreadable) {
                unlisted.add("The static files in " + location);
            }
        }
        return files;
    }

    private static List<String> filesIn(Resource location) throws IOException {
        if (location instanceof ClassPathResource onClassPath) {
            return filesOnClassPath(onClassPath);
        }
        if (!location.isFile()) {
            if (location instanceof UrlResource) {
                throw new IOException("Only files on this machine can be listed");
            }
            return List.of();
        }
        Path folder = location.getFile().toPath();
        if (!Files.isDirectory(folder)) {
            return List.of();
        }
        try (Stream<Path> paths = Files.walk(folder, FileVisitOption.FOLLOW_LINKS)) {
            return paths.filter(Files::isRegularFile)
                    .limit(MOST_FILES)
                    .map(file -> StringUtils.cleanPath(folder.relativize(file).toString()))
                    .toList();
        }
    }

    private static List<String> filesOnClassPath(ClassPathResource folder) throws IOException {
        PathMatchingResourcePatternResolver resolver = new PathMatchingResourcePatternResolver(folder.getClassLoader());
        List<String> files = new ArrayList<>();
        for (Resource root : resolver.getResources("classpath*:" + folder.getPath())) {
            if (root.isFile()) {
                files.addAll(filesIn(new FileSystemResource(root.getFile())));
                continue;
            }
            String base = root.getURL().toString();
            for (Resource entry : resolver.getResources(base + "**")) {
                String url = entry.getURL().toString();
                if (url.startsWith(base) && !url.endsWith("/") && files.size() < MOST_FILES) {
                    files.add(UriUtils.decode(url.substring(base.length()), StandardCharsets.UTF_8));
                }
            }
        }
        return files;
    }
}

package dev.gatehouse.interop.redis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.issuer.Caller;
import java.io.File;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import javax.tools.ToolProvider;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A rolling upgrade: a replica of release 1.0.0, built from git, shares one Redis with one of this checkout. */
class ReleasedReplicaTest {
    private static final String RELEASE = "2466ad7";
    private static final String LOG = "gatehouse:v1:{revocations}:log";

    @TempDir
    Path sources;

    private URLClassLoader buildRelease() throws Exception {
        String unpack = "git archive " + RELEASE + " gatehouse-{core,spring-boot-starter}/src/main | tar -x -C \"$0\"";
        assertThat(new ProcessBuilder("bash", "-o", "pipefail", "-c", unpack, sources.toString())
                        .directory(new File("../.."))
                        .start()
                        .waitFor())
                .as("git has commit " + RELEASE)
                .isZero();
        Path classes = sources.resolve("gatehouse-spring-boot-starter/src/main/resources");
        List<String> libraries = Stream.of(System.getProperty("java.class.path").split(File.pathSeparator, -1))
                .filter(entry -> !entry.isEmpty() && !entry.matches(".*/gatehouse-(core|spring-boot-starter)/.*"))
                .toList();
        List<String> arguments = new ArrayList<>(List.of(
                "-parameters",
                "-proc:none",
                "-nowarn",
                "-encoding",
                "UTF-8",
                "-d",
                classes.toString(),
                "-cp",
                String.join(File.pathSeparator, libraries)));
        try (Stream<Path> files = Files.walk(sources)) {
            files.map(Path::toString).filter(file -> file.endsWith(".java")).forEach(arguments::add);
        }
        assertThat(ToolProvider.getSystemJavaCompiler().run(null, null, null, arguments.toArray(String[]::new)))
                .isZero();
        List<URL> urls = new ArrayList<>(List.of(classes.toUri().toURL()));
        for (String library : libraries) {
            urls.add(Path.of(library).toUri().toURL());
        }
        URLClassLoader loader = new URLClassLoader(urls.toArray(URL[]::new), ClassLoader.getPlatformClassLoader());
        assertThat(loader.getResource("dev/gatehouse/spring/internal/store/RedisSync.class"))
                .as("a class of this checkout")
                .isNull();
        return loader;
    }

    /** Stores one entry of each kind, and returns a token that only that entry ends. */
    private static List<String> revokeInEveryWay(Api api, String id) {
        Caller leaver = Caller.user(id + "-leaver");
        List<String> tokens = Stream.of(
                        Caller.user("someone").claim("jti", id),
                        Caller.user("someone").claim("sid", id),
                        Caller.user(id),
                        leaver.claim("sid", id + "-logout"),
                        leaver.withoutClaim("sid"))
                .map(Api.ISSUER::issue)
                .toList();
        tokens.forEach(api::comesToAccept);
        List.of("token", "session", "subject").forEach(kind -> api.revoke(kind, id));
        api.logOut(leaver.claim("sid", id + "-logout"));
        return tokens;
    }

    @Test
    void eachReadsWhatTheOtherStored() throws Exception {
        String bystander = Api.ISSUER.issue(Caller.user("bystander"));
        try (RedisProcess redis = new RedisProcess("redis-server");
                URLClassLoader release = buildRelease()) {
            String[] address = {"spring.data.redis.host=127.0.0.1", "spring.data.redis.port=" + redis.port};
            try (Api released = new Api(release, address)) {
                List<String> ended = new ArrayList<>(revokeInEveryWay(released, "old"));
                try (Api current = new Api(address)) {
                    ended.forEach(current::comesToRefuse);

                    ended.addAll(revokeInEveryWay(current, "new"));
                    current.revoke("subject", "old");
                    ended.forEach(released::comesToRefuse);
                    released.comesToAccept(bystander);
                    assertThat(redis.cli("ZCARD " + LOG)).isEqualTo("10");
                }

                redis.cli("FLUSHALL");
                try (Api restarted = new Api(address)) {
                    ended.forEach(restarted::comesToRefuse);
                    restarted.comesToAccept(bystander);
                }
            }
        }
    }
}

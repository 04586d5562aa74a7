package dev.gatehouse.test.internal.issuers;

import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.crypto.RSASSAVerifier;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jwt.SignedJWT;
import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.issuer.internal.SharedKeys;
import java.io.IOException;
import java.net.Proxy;
import java.text.ParseException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Consumer;
import org.apache.commons.logging.LogFactory;

/** The one issuer server of the JVM. Its threads are daemons, so it ends with the JVM. */
public final class SharedIssuerServer {
    private static final int TIMEOUT_MILLIS = 10_000;
    private static final AtomicInteger MOUNTED = new AtomicInteger();
    private static final CompletableFuture<TestIssuer> ROOT = new CompletableFuture<>();
    private static final AtomicBoolean STARTED = new AtomicBoolean();

    private SharedIssuerServer() {}

    /** Starts the server, makes the first key and loads the signing code while Spring is busy starting the app. */
    public static void startInBackground() {
        if (STARTED.compareAndSet(false, true)) {
            Thread thread = new Thread(SharedIssuerServer::start, "gatehouse-test-issuer");
            thread.setDaemon(true);
            thread.start();
        }
    }

    /**
     * Adds an issuer to the server.
     *
     * @param position its place among the issuers of its app. Apps share their first keys by position, since an RSA key
     *     takes longer to make than a slice takes to start.
     */
    static TestIssuer add(int position, Consumer<TestIssuer.Builder> settings) {
        startInBackground();
        return ROOT.join().add("issuer-" + MOUNTED.incrementAndGet(), builder -> {
            SharedKeys.use(builder, "gatehouse-test-" + position);
            settings.accept(builder);
        });
    }

    private static void start() {
        ROOT.completeAsync(TestIssuer::start, Runnable::run).join();
        // The same steps as a first test takes, so that their classes are loaded by then.
        try (TestIssuer warmUp = add(0, builder -> {})) {
            SignedJWT token = SignedJWT.parse(warmUp.issue(Caller.user("warm-up")));
            JWKSet keys = JWKSet.load(warmUp.jwkSetUri().toURL(), TIMEOUT_MILLIS, TIMEOUT_MILLIS, 0, Proxy.NO_PROXY);
            token.verify(new RSASSAVerifier(keys.getKeys().get(0).toRSAKey()));
        } catch (IOException | ParseException | JOSEException e) {
            LogFactory.getLog(SharedIssuerServer.class).debug("The test issuer's warm-up failed", e);
        }
    }
}

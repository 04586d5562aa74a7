package dev.gatehouse.test.internal.authentication.trust;

import com.nimbusds.jwt.proc.ConfigurableJWTProcessor;
import dev.gatehouse.test.internal.issuers.IssuerStub;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.issuers.Redirects;
import dev.gatehouse.test.internal.support.LibraryInternals.PrivateField;
import dev.gatehouse.test.internal.support.ObjectGraph;
import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.security.PublicKey;
import java.util.Base64;
import java.util.Collection;
import java.util.Collections;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.core.io.DefaultResourceLoader;
import org.springframework.security.oauth2.core.OAuth2TokenValidator;
import org.springframework.util.StringUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * Adds the kit's issuer to what an app without the starter trusts, and takes nothing away.
 *
 * <p>Design. The app's decoders stay in place, with their validators and wrappers. Only the choice of keys changes, and
 * only for some tokens. There are two cases. If Boot's keys were redirected, a decoder already uses the kit's issuer,
 * and other tokens get the keys of the app's own address, should a server have started there since. Otherwise the
 * decoder keeps its keys, and the kit's tokens get the kit's. In an app where one decoder reads Boot's keys, the others
 * get no trust: they belong to other issuers, and a test may rely on their refusing the kit's tokens.
 */
public final class AddedTrust {
    private final IssuerStubs stubs;
    private final StubKeys stubKeys;
    private final OriginalIssuer original;
    private final Set<Object> changed = Collections.newSetFromMap(new IdentityHashMap<>());

    public AddedTrust(IssuerStubs stubs) {
        this.stubs = stubs;
        this.stubKeys = new StubKeys(stubs);
        this.original = new OriginalIssuer(stubs);
    }

    /** Returns the decoders that take the kit's tokens afterwards. Calling it again changes nothing. */
    public synchronized List<Object> addTo(Collection<?> roots) {
        List<Object> objects = ObjectGraph.from(roots, AddedTrust::isDecoder).objects();
        objects.stream()
                .filter(IntrospectionRouter::fits)
                .filter(changed::add)
                .forEach(new IntrospectionRouter(stubs)::addTo);
        List<Object> decoders = objects.stream().filter(AddedTrust::isDecoder).toList();
        List<Object> redirected = decoders.stream().filter(this::isRedirected).toList();
        // With this property, the test has given the app's decoder and the kit the same key.
        boolean trusts = redirected.isEmpty() && !stubs.environment().containsProperty("gatehouse.test.secret");
        List<Object> served = redirected.isEmpty() ? ofBootsKeysOrAll(decoders) : redirected;
        for (Object decoder : decoders) {
            ExtraKeys extra = trusts && served.contains(decoder)
                    ? stubKeys
                    : redirected.contains(decoder) && original.isLocal() ? original : null;
            if (changed.add(decoder)) {
                whenBuilt(decoder, built -> {
                    OriginalIssuerName.addTo(built, stubs);
                    if (extra != null) {
                        KeyChoice.addTo(built, extra);
                    }
                });
            }
        }
        return served;
    }

    private List<Object> ofBootsKeysOrAll(List<Object> decoders) {
        List<Object> ofBoot = decoders.size() < 2
                ? List.of()
                : decoders.stream().filter(this::readsBootsKeys).toList();
        return ofBoot.isEmpty() ? decoders : ofBoot;
    }

    private boolean readsBootsKeys(Object decoder) {
        ObjectGraph graph = ObjectGraph.from(List.of(decoder), OAuth2TokenValidator.class::isInstance);
        String pem = keyFile();
        return Stream.of(Redirects.ISSUER_URI, Redirects.JWK_SET_URI)
                        .flatMap(key -> Stream.ofNullable(stubs.environment().getProperty(key)))
                        .anyMatch(address -> graph.texts().stream()
                                .anyMatch(text ->
                                        (text + "/").startsWith(StringUtils.trimTrailingCharacter(address, '/') + "/")))
                || graph.all(PublicKey.class)
                        .anyMatch(key -> pem.contains(Base64.getEncoder().encodeToString(key.getEncoded())));
    }

    /** Returns the text of Boot's public key file without its line breaks, or nothing. */
    private String keyFile() {
        String location = stubs.environment().getProperty(Redirects.PUBLIC_KEY, "");
        try {
            return location.isEmpty()
                    ? ""
                    : new DefaultResourceLoader()
                            .getResource(location)
                            .getContentAsString(StandardCharsets.ISO_8859_1)
                            .replaceAll("\\s", "");
        } catch (IOException unreadable) {
            return "";
        }
    }

    public boolean isRedirected(Object decoder) {
        IssuerStub stub = stubs.stockIfCreated();
        if (stub == null) {
            return false;
        }
        String address = stub.issuer().url() + "/";
        // A validator names the issuer too, which says nothing about where the keys come from.
        return ObjectGraph.from(List.of(decoder), OAuth2TokenValidator.class::isInstance).texts().stream()
                .anyMatch(text -> (text + "/").startsWith(address));
    }

    /** Returns the decoder that a lazy one makes, or the argument if that is not lazy. It may call the issuer. */
    public static Object built(Object decoder) {
        Object made = null;
        if (PrivateField.LAZY_DECODER.isIn(decoder)) {
            Supplier<Object> supplier = PrivateField.LAZY_DECODER.read(decoder);
            made = supplier == null ? null : supplier.get();
        } else if (PrivateField.LAZY_REACTIVE_DECODER.isIn(decoder)) {
            made = ReactiveDecoders.built(decoder);
        }
        return Objects.requireNonNullElse(made, decoder);
    }

    private static boolean isDecoder(Object object) {
        return object instanceof ConfigurableJWTProcessor<?>
                || Stream.of(
                                PrivateField.DECODER_PROCESSOR,
                                PrivateField.REACTIVE_DECODER_PROCESSOR,
                                PrivateField.LAZY_DECODER,
                                PrivateField.LAZY_REACTIVE_DECODER)
                        .anyMatch(field -> field.isIn(object));
    }

    private static void whenBuilt(Object decoder, Consumer<Object> change) {
        Consumer<Object> inside = made -> ObjectGraph.from(List.of(made), AddedTrust::isDecoder).objects().stream()
                .filter(AddedTrust::isDecoder)
                .forEach(inner -> whenBuilt(inner, change));
        if (PrivateField.LAZY_DECODER.isIn(decoder)) {
            PrivateField.LAZY_DECODER.<Supplier<Object>>update(
                    decoder,
                    supplier -> SingletonSupplier.of(() -> {
                        Object made = supplier.get();
                        inside.accept(made);
                        return made;
                    }));
        } else if (PrivateField.LAZY_REACTIVE_DECODER.isIn(decoder)) {
            ReactiveDecoders.whenBuilt(decoder, inside);
        } else {
            change.accept(decoder);
        }
    }
}

package dev.gatehouse.test.apps;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.Tokens;
import dev.gatehouse.test.internal.authentication.AppAuthenticators;
import dev.gatehouse.test.internal.authentication.AuthenticationResult;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.EnableConfigurationProperties;
import org.springframework.boot.env.PropertiesPropertySourceLoader;
import org.springframework.boot.security.oauth2.server.resource.autoconfigure.OAuth2ResourceServerProperties;
import org.springframework.boot.test.util.TestPropertyValues;
import org.springframework.context.annotation.AnnotationConfigApplicationContext;
import org.springframework.core.io.FileSystemResource;
import org.springframework.core.io.support.SpringFactoriesLoader;
import org.springframework.test.context.ContextCustomizerFactory;
import org.springframework.test.context.MergedContextConfiguration;
import org.springframework.util.ClassUtils;

/**
 * A context with the kit in it and nothing but the given beans, for tests that need many small apps. It starts in
 * milliseconds, since it has no auto-configuration beyond Boot's resource server keys.
 */
public final class BareApp implements AutoCloseable {
    private static final String AUTO = "org.springframework.boot.security.oauth2.server.resource.autoconfigure.";

    private final AnnotationConfigApplicationContext context = new AnnotationConfigApplicationContext();

    public BareApp(String... properties) {
        TestPropertyValues.of(properties).applyTo(context);
    }

    public <T> BareApp with(Class<T> type, Supplier<T> bean) {
        context.registerBean(type, bean);
        return this;
    }

    /** Adds properties as if they were in the app's own file, and not the test's. */
    public BareApp withFile(Path file) throws IOException {
        new PropertiesPropertySourceLoader()
                .load("app", new FileSystemResource(file))
                .forEach(context.getEnvironment().getPropertySources()::addLast);
        return this;
    }

    /** Adds the decoder, introspector and converter that Boot makes from its keys. */
    public BareApp withBootsBeans(boolean reactive) {
        bootsConfigurations(reactive).forEach(name -> context.register(ClassUtils.resolveClassName(AUTO + name, null)));
        context.register(BootsKeys.class);
        return this;
    }

    private static Stream<String> bootsConfigurations(boolean reactive) {
        if (ClassUtils.isPresent(AUTO + "OAuth2ResourceServerAutoConfiguration", null)) {
            return Stream.of((reactive ? "reactive.Reactive" : "") + "OAuth2ResourceServerAutoConfiguration");
        }
        // Boot 4.0 applies its auto-configuration to web apps only, so the parts are named.
        return Stream.of(
                        reactive ? "JwtConfiguration$JwtConfiguration" : "JwtConfiguration$JwtDecoderConfiguration",
                        "JwtConfiguration$JwtConverterConfiguration",
                        "OpaqueTokenConfiguration$OpaqueTokenIntrospectionClientConfiguration")
                .map(part -> (reactive ? "reactive.Reactive" : "servlet.") + "OAuth2ResourceServer" + part);
    }

    @EnableConfigurationProperties(OAuth2ResourceServerProperties.class)
    static class BootsKeys {}

    public BareApp with(Class<?> configuration) {
        context.register(configuration);
        return this;
    }

    public BareApp start() {
        SpringFactoriesLoader.loadFactories(ContextCustomizerFactory.class, null).stream()
                .filter(factory -> factory.getClass().getSimpleName().equals("KitCustomizerFactory"))
                .forEach(factory -> factory.createContextCustomizer(BareApp.class, List.of())
                        .customizeContext(
                                context, new MergedContextConfiguration(BareApp.class, null, null, null, null)));
        context.refresh();
        return this;
    }

    public Tokens tokens() {
        return context.getBean(Tokens.class);
    }

    public <T> T bean(Class<T> type) {
        return context.getBean(type);
    }

    public String property(String key) {
        return context.getEnvironment().getProperty(key);
    }

    /** Returns what the app makes of the caller's token, or the kit's explanation of why it is refused. */
    public String resultFor(Caller caller) {
        AuthenticationResult result =
                AppAuthenticators.in(context).judge(IssuerStubs.in(context).mint(caller));
        return result.authentication() == null
                ? result.problem()
                : Seen.of(result.authentication()).toString();
    }

    @Override
    public void close() {
        context.close();
    }
}

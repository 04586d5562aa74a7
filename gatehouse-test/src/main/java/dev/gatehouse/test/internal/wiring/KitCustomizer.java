package dev.gatehouse.test.internal.wiring;

import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.test.Tokens;
import dev.gatehouse.test.internal.authentication.AppAuthenticators;
import dev.gatehouse.test.internal.issuers.BootPropertyOverrides;
import dev.gatehouse.test.internal.issuers.IssuerStubs;
import dev.gatehouse.test.internal.issuers.StarterIssuers;
import dev.gatehouse.test.internal.matrix.MatrixBeans;
import dev.gatehouse.test.internal.support.KitBeans;
import dev.gatehouse.test.internal.support.Libraries;
import dev.gatehouse.test.internal.web.WebBeans;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.support.BeanDefinitionRegistry;
import org.springframework.context.ApplicationContext;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.test.context.ContextCustomizer;
import org.springframework.test.context.MergedContextConfiguration;

/** Adds the kit's beans and properties to a context. All instances are equal, so Spring's context cache is unaffected. */
record KitCustomizer() implements ContextCustomizer {

    @Override
    public void customizeContext(ConfigurableApplicationContext context, MergedContextConfiguration configuration) {
        if (!(context.getBeanFactory() instanceof BeanDefinitionRegistry registry)) {
            return;
        }
        // Logins and mock callers need these too, and no issuer.
        WebBeans.register(context, registry);
        if (!isEnabled(context)) {
            return;
        }
        IssuerStubs stubs = addIssuers(context, registry, configuration.getParentApplicationContext());
        KitBeans.registerLazy(registry, Tokens.class, () -> new KitTokens(stubs, AppAuthenticators.in(context)));
        MatrixBeans.register(registry);
    }

    static boolean isEnabled(ApplicationContext context) {
        return context.getEnvironment().getProperty("gatehouse.test.enabled", Boolean.class, true);
    }

    /** Makes the app trust the kit's issuers. */
    static IssuerStubs addIssuers(
            ConfigurableApplicationContext context,
            BeanDefinitionRegistry registry,
            @Nullable ApplicationContext parent) {
        IssuerStubs stubs = stubs(context, registry, parent);
        BootPropertyOverrides.redirect(context, stubs);
        KitBeans.register(registry, AppAuthenticators.class, () -> new AppAuthenticators(context));
        return stubs;
    }

    /** The levels of a context hierarchy share their stubs, since a decoder of one level serves those below it. */
    private static IssuerStubs stubs(
            ConfigurableApplicationContext context,
            BeanDefinitionRegistry registry,
            @Nullable ApplicationContext parent) {
        IssuerStubs inherited = parent == null
                ? null
                : parent.getBeanProvider(IssuerStubs.class).getIfAvailable();
        if (inherited != null) {
            return inherited;
        }
        IssuerStubs stubs = new IssuerStubs(context);
        KitBeans.register(registry, IssuerStubs.class, () -> stubs);
        KitBeans.registerLazy(registry, TestIssuer.class, () -> stubs.first().issuer());
        if (Libraries.STARTER) {
            StarterIssuers.register(registry, stubs);
        }
        return stubs;
    }
}

package dev.gatehouse.test.internal;

import dev.gatehouse.issuer.TestIssuer;
import dev.gatehouse.test.Tokens;
import dev.gatehouse.test.internal.entrances.Entrances;
import dev.gatehouse.test.internal.issuers.BootKeys;
import dev.gatehouse.test.internal.issuers.StandIns;
import dev.gatehouse.test.internal.issuers.StarterLink;
import dev.gatehouse.test.internal.matrix.MatrixBeans;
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
        if (!context.getEnvironment().getProperty("gatehouse.test.enabled", Boolean.class, true)) {
            return;
        }
        StandIns standIns = standIns(context, registry, configuration.getParentApplicationContext());
        BootKeys.redirect(context, standIns);
        Beans.register(registry, Entrances.class, () -> new Entrances(context));
        Beans.registerLazy(registry, Tokens.class, () -> new KitTokens(standIns, Entrances.in(context)));
        MatrixBeans.register(registry);
    }

    /** The levels of a context hierarchy share their stand-ins, since a decoder of one level serves those below it. */
    private static StandIns standIns(
            ConfigurableApplicationContext context,
            BeanDefinitionRegistry registry,
            @Nullable ApplicationContext parent) {
        StandIns inherited =
                parent == null ? null : parent.getBeanProvider(StandIns.class).getIfAvailable();
        if (inherited != null) {
            return inherited;
        }
        StandIns standIns = new StandIns(context);
        Beans.register(registry, StandIns.class, () -> standIns);
        Beans.registerLazy(registry, TestIssuer.class, () -> standIns.first().issuer());
        if (Libraries.STARTER) {
            StarterLink.register(registry, standIns);
        }
        return standIns;
    }
}

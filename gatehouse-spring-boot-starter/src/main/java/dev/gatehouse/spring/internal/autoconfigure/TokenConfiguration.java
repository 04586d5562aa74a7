package dev.gatehouse.spring.internal.autoconfigure;

import dev.gatehouse.core.Revocations;
import dev.gatehouse.core.TenantPolicy;
import dev.gatehouse.core.internal.TokenVerifier;
import dev.gatehouse.core.internal.VerifierMaintenance;
import dev.gatehouse.core.internal.VerifierSettings;
import dev.gatehouse.core.internal.remote.CallListener;
import dev.gatehouse.core.internal.revocation.RevocationList;
import dev.gatehouse.core.internal.support.SettingException;
import dev.gatehouse.spring.AuthoritiesProvider;
import dev.gatehouse.spring.internal.access.DefaultGateControl;
import dev.gatehouse.spring.internal.authentication.AppHooks;
import dev.gatehouse.spring.internal.authentication.Authenticator;
import dev.gatehouse.spring.internal.config.Config;
import dev.gatehouse.spring.internal.config.GatehouseProperties;
import dev.gatehouse.spring.internal.config.VerifierSettingsReader;
import dev.gatehouse.spring.internal.request.TokenSources;
import dev.gatehouse.spring.internal.store.MemoryStore;
import dev.gatehouse.spring.internal.store.RedisStore;
import dev.gatehouse.spring.internal.store.Store;
import dev.gatehouse.spring.internal.store.StoredRevocations;
import dev.gatehouse.spring.internal.testsupport.GateControl;
import dev.gatehouse.spring.internal.testsupport.IssuerOverride;
import java.time.Clock;
import org.jspecify.annotations.Nullable;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.boot.autoconfigure.condition.ConditionalOnClass;
import org.springframework.boot.ssl.SslBundles;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.context.annotation.Lazy;
import org.springframework.core.convert.converter.Converter;
import org.springframework.core.env.Environment;
import org.springframework.core.io.ResourceLoader;
import org.springframework.data.redis.connection.RedisConnectionFactory;
import org.springframework.security.authentication.AbstractAuthenticationToken;
import org.springframework.security.oauth2.core.OAuth2TokenValidator;
import org.springframework.security.oauth2.jwt.Jwt;
import org.springframework.security.oauth2.server.resource.introspection.OpaqueTokenAuthenticationConverter;

/** The beans that check a token, with or without a web server. */
@Configuration(proxyBeanMethods = false)
class TokenConfiguration {

    /** The app's clock, wrapped so that Gatehouse adds no {@code Clock} bean to compete with it. */
    record AppClock(Clock clock) {}

    @Bean
    Config gatehouseConfig(Environment environment) {
        return new Config(environment);
    }

    @Bean
    AppClock gatehouseClock(ObjectProvider<Clock> clocks) {
        return new AppClock(clocks.getIfUnique(Clock::systemUTC));
    }

    @Bean
    TokenVerifier gatehouseVerifier(
            Config config,
            AppClock time,
            ResourceLoader resources,
            ObjectProvider<SslBundles> bundles,
            ObjectProvider<IssuerOverride> standIn,
            ObjectProvider<TenantPolicy> tenantPolicy,
            ObjectProvider<CallListener> listener) {
        return config.build(properties -> {
            VerifierSettings settings = new VerifierSettingsReader(
                            config, resources, bundles.getIfUnique(), standIn.getIfAvailable())
                    .read(
                            time.clock(),
                            tenantPolicy.getIfAvailable(),
                            listener.getIfAvailable(() -> CallListener.NONE));
            return new TokenVerifier(settings);
        });
    }

    @Bean(initMethod = "start")
    @Lazy(false)
    VerifierMaintenance gatehouseMaintenance(TokenVerifier verifier, AppClock time) {
        return new VerifierMaintenance(verifier, time.clock());
    }

    @Bean
    Store gatehouseStore(
            Config config,
            TokenVerifier verifier,
            AppClock time,
            ObjectProvider<RedisStores> redis,
            ObjectProvider<IssuerOverride> standIn) {
        return config.build(properties -> {
            GatehouseProperties.RevocationProperties revocation = properties.revocation();
            boolean shared = revocation.store() == GatehouseProperties.StoreKind.REDIS;
            RedisStores stores = shared ? redis.getIfAvailable() : null;
            Store store = stores == null ? null : stores.open(verifier.revocations(), revocation, time.clock());
            // A test slice has no Redis, and needs none.
            if (shared && store == null && standIn.getIfAvailable() == null) {
                throw new SettingException(
                        "revocation.store", "There is no Redis connection. Add spring-boot-starter-data-redis.");
            }
            return store != null ? store : new MemoryStore(verifier.revocations(), time.clock());
        });
    }

    @Bean
    Revocations gatehouseRevocations(TokenVerifier verifier, Store store, AppClock time) {
        return new StoredRevocations(verifier.issuers(), store, time.clock());
    }

    @Bean
    Authenticator gatehouseAuthenticator(
            TokenVerifier verifier,
            AppClock time,
            ObjectProvider<OAuth2TokenValidator<Jwt>> validators,
            ObjectProvider<AuthoritiesProvider> providers,
            ObjectProvider<Converter<Jwt, ? extends AbstractAuthenticationToken>> converter,
            ObjectProvider<OpaqueTokenAuthenticationConverter> opaqueConverter,
            ObjectProvider<ReactiveSecurityConfiguration.Converters> reactive) {
        Converter<Jwt, ? extends AbstractAuthenticationToken> blocking = converter.getIfAvailable();
        AppHooks hooks = new AppHooks(
                validators.orderedStream().toList(),
                providers.orderedStream().toList(),
                blocking == null ? null : blocking::convert,
                opaqueConverter.getIfAvailable());
        ReactiveSecurityConfiguration.Converters converters = reactive.getIfAvailable();
        return new Authenticator(verifier, converters == null ? hooks : converters.addTo(hooks), time.clock());
    }

    @Bean
    GateControl gatehouseControl(
            TokenVerifier verifier,
            VerifierMaintenance maintenance,
            Authenticator authenticator,
            TokenSources sources) {
        return new DefaultGateControl(verifier, maintenance, authenticator, sources);
    }

    /** Keeps Spring Data's types out of this class, which must load without them. */
    interface RedisStores {
        @Nullable
        Store open(RevocationList revocations, GatehouseProperties.RevocationProperties settings, Clock clock);
    }

    @Configuration(proxyBeanMethods = false)
    @ConditionalOnClass(RedisConnectionFactory.class)
    static class RedisConfiguration {
        @Bean
        RedisStores gatehouseRedisStores(ObjectProvider<RedisConnectionFactory> connections) {
            return (revocations, settings, clock) -> {
                RedisConnectionFactory factory = connections.getIfAvailable();
                return factory == null ? null : new RedisStore(factory, revocations, settings, clock).start();
            };
        }
    }
}

package dev.gatehouse.spring.internal.autoconfigure;

import dev.gatehouse.core.internal.TokenVerifier;
import dev.gatehouse.core.internal.issuer.Issuer;
import dev.gatehouse.core.internal.issuer.IssuerSettings;
import dev.gatehouse.spring.RefusalWriter;
import dev.gatehouse.spring.internal.access.FilterChains;
import dev.gatehouse.spring.internal.access.MessageAuthenticator;
import dev.gatehouse.spring.internal.access.RequestAuthenticator;
import dev.gatehouse.spring.internal.access.RequestAuthorizer;
import dev.gatehouse.spring.internal.authentication.Authenticator;
import dev.gatehouse.spring.internal.config.Config;
import dev.gatehouse.spring.internal.config.ConfigurationMistake;
import dev.gatehouse.spring.internal.config.ReplacedLists;
import dev.gatehouse.spring.internal.config.UnusedBootKeys;
import dev.gatehouse.spring.internal.endpoints.OwnEndpoints;
import dev.gatehouse.spring.internal.endpoints.ResourceMetadata;
import dev.gatehouse.spring.internal.refusal.CheckListener;
import dev.gatehouse.spring.internal.refusal.OutcomeReporter;
import dev.gatehouse.spring.internal.refusal.RefusalResponses;
import dev.gatehouse.spring.internal.request.ProofOfPossession;
import dev.gatehouse.spring.internal.request.TokenSources;
import dev.gatehouse.spring.internal.routes.Routes;
import dev.gatehouse.spring.internal.stomp.StompConfiguration;
import dev.gatehouse.spring.internal.store.Store;
import io.micrometer.observation.ObservationRegistry;
import java.util.LinkedHashSet;
import java.util.Set;
import java.util.stream.Collectors;
import org.apache.commons.logging.Log;
import org.apache.commons.logging.LogFactory;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.beans.factory.SmartInitializingSingleton;
import org.springframework.beans.factory.config.ConfigurableListableBeanFactory;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.annotation.Bean;
import org.springframework.context.annotation.Configuration;
import org.springframework.security.access.hierarchicalroles.NullRoleHierarchy;
import org.springframework.security.access.hierarchicalroles.RoleHierarchy;
import org.springframework.security.authentication.AuthenticationEventPublisher;
import org.springframework.security.authentication.DefaultAuthenticationEventPublisher;
import org.springframework.security.config.observation.SecurityObservationSettings;

/** The beans that judge a request, on either stack. */
@Configuration(proxyBeanMethods = false)
class AccessConfiguration {
    private static final Log LOG = LogFactory.getLog("dev.gatehouse");

    @Bean
    SmartInitializingSingleton gatehouseStartUpWarnings(
            Config config,
            Routes routes,
            ConfigurableListableBeanFactory beans,
            ObjectProvider<FilterChains> filterChains) {
        return () -> {
            ReplacedLists.warningsFor(config).forEach(LOG::warn);
            routes.warnings().forEach(LOG::warn);
            UnusedBeans unused = new UnusedBeans(beans, config);
            UnusedBootKeys.warningsFor(config, unused.bootMadeConverter()).forEach(LOG::warn);
            FilterChains chains = filterChains.getIfAvailable();
            if (chains != null
                    && config.properties().stomp().enabled()
                    && !beans.containsBean(StompConfiguration.BEAN)) {
                throw new ConfigurationMistake(
                        "gatehouse.stomp.enabled is set, but no STOMP connection would be checked.",
                        "STOMP needs the servlet stack and spring-boot-starter-websocket. Write the value as true.");
            }
            if (chains != null && chains.anyHasGatehouse()) {
                unused.warnings(chains.anySignsUsersIn()).forEach(LOG::warn);
            }
        };
    }

    @Bean
    Routes gatehouseRoutes(Config config, TokenVerifier verifier) {
        Set<String> issuers = verifier.issuers().all().stream()
                .map(Issuer::name)
                .collect(Collectors.toCollection(LinkedHashSet::new));
        return config.build(properties -> new Routes(properties.routeGroups(), properties.routes(), issuers));
    }

    @Bean
    TokenSources gatehouseTokenSources(Config config) {
        return config.build(properties -> new TokenSources(properties.tokenSources()));
    }

    @Bean
    MessageAuthenticator gatehouseTokenAuthenticator(
            TokenVerifier verifier, Authenticator authenticator, OutcomeReporter reporter, ReplacedDecoder replaced) {
        return new MessageAuthenticator(verifier, authenticator, reporter, replaced.decoder());
    }

    @Bean
    OwnEndpoints gatehouseOwnEndpoints(
            Config config, TokenVerifier verifier, Routes routes, Store store, TokenConfiguration.AppClock time) {
        return config.build(properties -> new OwnEndpoints(
                ResourceMetadata.of(properties.resourceMetadata(), verifier.issuers(), routes),
                verifier,
                store,
                time.clock()));
    }

    @Bean
    RefusalResponses gatehouseRefusalResponses(
            Config config, TokenVerifier verifier, OwnEndpoints endpoints, ObjectProvider<RefusalWriter> writer) {
        return new RefusalResponses(
                verifier.issuers().all().stream().anyMatch(issuer -> issuer.dpop() != IssuerSettings.Dpop.OFF),
                endpoints.metadataUrl(),
                config.properties().keys().cooldown(),
                writer.getIfAvailable(() -> (refusal, standard) -> standard));
    }

    @Bean
    OutcomeReporter gatehouseOutcomeReporter(
            TokenConfiguration.AppClock time,
            ApplicationEventPublisher context,
            ObjectProvider<CheckListener> listener,
            ObjectProvider<AuthenticationEventPublisher> events,
            ObjectProvider<ObservationRegistry> observations,
            ObjectProvider<SecurityObservationSettings> observed) {
        return new OutcomeReporter(
                time.clock(),
                listener.getIfAvailable(() -> (issuer, code) -> {}),
                events.getIfUnique(() -> new DefaultAuthenticationEventPublisher(context)),
                observations.getIfUnique(() -> ObservationRegistry.NOOP),
                observed.getIfUnique(
                        () -> SecurityObservationSettings.withDefaults().build()));
    }

    @Bean
    RequestAuthenticator gatehouseRequestAuthenticator(
            TokenVerifier verifier,
            Store store,
            Authenticator authenticator,
            Routes routes,
            RefusalResponses responses,
            OutcomeReporter reporter,
            TokenConfiguration.AppClock time,
            ReplacedDecoder replaced) {
        return new RequestAuthenticator(
                verifier,
                new ProofOfPossession(time.clock(), store),
                authenticator,
                routes,
                responses,
                reporter,
                replaced.decoder());
    }

    @Bean
    RequestAuthorizer gatehouseRequestAuthorizer(
            Routes routes,
            TokenSources sources,
            TokenVerifier verifier,
            RefusalResponses responses,
            OutcomeReporter reporter,
            TokenConfiguration.AppClock time,
            ObjectProvider<RoleHierarchy> roles) {
        return new RequestAuthorizer(
                routes,
                sources,
                verifier.issuers(),
                responses,
                reporter,
                time.clock(),
                roles.getIfUnique(NullRoleHierarchy::new));
    }
}

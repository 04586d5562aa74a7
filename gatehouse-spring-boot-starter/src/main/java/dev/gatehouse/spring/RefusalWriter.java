package dev.gatehouse.spring;

import dev.gatehouse.core.Refusal;

/**
 * As a bean, replaces how every refusal is written, on servlet and WebFlux alike. It must not block.
 *
 * <pre>{@code
 * @Bean
 * RefusalWriter plainText() {
 *     return (refusal, standard) -> standard.withBody(MediaType.TEXT_PLAIN, refusal.code().id());
 * }
 * }</pre>
 */
@FunctionalInterface
public interface RefusalWriter {

    /** Returns the response to send. The standard one has the status, the challenge and the problem body. */
    RefusalResponse write(Refusal refusal, RefusalResponse standard);
}

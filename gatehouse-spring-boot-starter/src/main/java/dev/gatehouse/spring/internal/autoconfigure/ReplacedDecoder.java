package dev.gatehouse.spring.internal.autoconfigure;

import dev.gatehouse.spring.internal.testsupport.IssuerOverride;
import java.util.Objects;
import java.util.function.BooleanSupplier;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.Supplier;
import org.apache.commons.logging.LogFactory;
import org.jspecify.annotations.Nullable;
import org.springframework.aop.framework.AopProxyUtils;
import org.springframework.beans.factory.ListableBeanFactory;
import org.springframework.security.oauth2.jwt.JwtDecoder;

/**
 * A test's mock that checks tokens in Gatehouse's place.
 *
 * @param decoder null if there is no such mock; it supplies null while the mock should not decide
 */
record ReplacedDecoder(@Nullable Supplier<@Nullable JwtDecoder> decoder) {
    static final String BEAN = "gatehouseJwtDecoder";

    static <T> ReplacedDecoder find(
            ListableBeanFactory beans, Class<T> type, Predicate<Object> isOwn, Function<T, JwtDecoder> blocking) {
        if (!beans.containsBean(BEAN)) {
            return underAnotherName(beans, type, blocking);
        }
        T bean = beans.getBean(BEAN, type);
        if (isOwn.test(Objects.requireNonNullElse(AopProxyUtils.getSingletonTarget(bean), bean))) {
            return new ReplacedDecoder(null);
        }
        LogFactory.getLog("dev.gatehouse")
                .warn("The bean " + BEAN
                        + " was replaced, so tokens are checked by the replacement alone. That is for tests only.");
        JwtDecoder decoder = blocking.apply(bean);
        return new ReplacedDecoder(() -> decoder);
    }

    /**
     * An app's own decoder is never used, so only the test kit can say that a bean is a mock. A mock with no stubbing
     * is left out: it may be there only to keep the app's decoder off the network.
     */
    private static <T> ReplacedDecoder underAnotherName(
            ListableBeanFactory beans, Class<T> type, Function<T, JwtDecoder> blocking) {
        IssuerOverride kit = beans.getBeanProvider(IssuerOverride.class).getIfAvailable();
        T bean = kit == null ? null : beans.getBeanProvider(type).getIfUnique();
        BooleanSupplier stubbed = kit == null || bean == null ? null : kit.stubbingOf(bean);
        if (bean == null || stubbed == null) {
            return new ReplacedDecoder(null);
        }
        JwtDecoder decoder = blocking.apply(bean);
        return new ReplacedDecoder(() -> stubbed.getAsBoolean() ? decoder : null);
    }
}

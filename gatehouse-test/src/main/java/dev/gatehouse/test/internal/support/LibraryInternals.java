package dev.gatehouse.test.internal.support;

import com.nimbusds.jwt.JWT;
import java.lang.reflect.Field;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;

/**
 * Everything that the kit knows about other libraries and that they do not promise. {@code LibraryInternalsTest} fails
 * with the name of the entry that an upgrade has moved.
 */
public final class LibraryInternals {
    private static final String SECURITY = "org.springframework.security.";
    private static final String JWT = SECURITY + "oauth2.jwt.";
    private static final String SERVER = SECURITY + "oauth2.server.resource.";

    /** The bean that Boot registers in a test slice, and in no other context. It is named after its class. */
    public static final String SLICE_FILTER_BEAN = Libraries.BOOT_4
            ? "org.springframework.boot.test.context.filter.annotation.TypeExcludeFilters"
            : "org.springframework.boot.test.autoconfigure.filter.TypeExcludeFilters";

    /** The bean that keeps the tests' own classes out of a component scan. It is named after its class. */
    public static final String TEST_FILTER_BEAN = "org.springframework.boot.test.context.filter.TestTypeExcludeFilter";

    /** A bean that every Spring MVC context has. */
    public static final String WEB_MVC_BEAN = "mvcContentNegotiationManager";

    /** Spring Security's test hook leaves alone a Reactor context that has this key. */
    public static final String REACTOR_HOOK_KEY = SECURITY + "test.context.support.ReactorContextTestExecutionListener"
            + "$DelegateTestExecutionListener$SecuritySubContext.CONTEXT_DEFAULTED_ATTR_NAME";

    /** The simple name of the controller that answers errors on the management port. */
    public static final String MANAGEMENT_ERROR_CONTROLLER = "ManagementErrorEndpoint";

    /** The class that is on the stack of every running coroutine. The Kotlin example's tests fail if it moves. */
    public static final String COROUTINE_FRAME = "kotlin.coroutines.jvm.internal.BaseContinuationImpl";

    private LibraryInternals() {}

    /** Tells a mock that Mockito made as a subclass, without loading Mockito. A spy counts too. */
    public static boolean isMockitoSubclass(Object object) {
        return object.getClass().getName().contains("$MockitoMock$");
    }

    /** Whether this thread runs a method that JUnit interrupts after a time-out. */
    public static boolean isUnderJUnitTimeout() {
        return StackWalker.getInstance()
                .walk(frames -> frames.map(StackWalker.StackFrame::getClassName)
                        .anyMatch(name -> name.startsWith("org.junit.jupiter.") && name.endsWith("TimeoutInvocation")));
    }

    /** A private field. Its class is given by name, since an app may lack the library. */
    public enum PrivateField {
        BEARER_FILTER_RESOLVER(
                SERVER + "web.authentication.BearerTokenAuthenticationFilter", "authenticationManagerResolver"),
        WEB_FILTER_RESOLVER(
                SECURITY + "web.server.authentication.AuthenticationWebFilter", "authenticationManagerResolver"),
        WEB_FILTER_CONVERTER(SECURITY + "web.server.authentication.AuthenticationWebFilter", "authenticationConverter"),
        DECODER_PROCESSOR(JWT + "NimbusJwtDecoder", "jwtProcessor"),
        REACTIVE_DECODER_PROCESSOR(JWT + "NimbusReactiveJwtDecoder", "jwtProcessor"),
        DECODER_VALIDATOR(JWT + "NimbusJwtDecoder", "jwtValidator"),
        REACTIVE_DECODER_VALIDATOR(JWT + "NimbusReactiveJwtDecoder", "jwtValidator"),
        LAZY_DECODER(JWT + "SupplierJwtDecoder", "delegate"),
        LAZY_REACTIVE_DECODER(JWT + "SupplierReactiveJwtDecoder", "jwtDecoderMono"),
        JWT_CONVERTER(SERVER + "authentication.JwtAuthenticationProvider", "jwtAuthenticationConverter"),
        REACTIVE_JWT_CONVERTER(
                SERVER + "authentication.JwtReactiveAuthenticationManager", "jwtAuthenticationConverter"),
        INTROSPECTOR_REQUESTS(SERVER + "introspection.SpringOpaqueTokenIntrospector", "requestEntityConverter"),
        /** The class is new in Spring Security 7.1. */
        INTROSPECTOR_REST_CLIENT(SERVER + "introspection.RestClientOpaqueTokenIntrospector", "restClient"),
        INTROSPECTOR_WEB_CLIENT(SERVER + "introspection.SpringReactiveOpaqueTokenIntrospector", "webClient");

        final String owner;
        final String field;

        PrivateField(String owner, String field) {
            this.owner = owner;
            this.field = field;
        }

        /** Returns whether the object is of the class that should have this field. */
        public boolean isIn(Object object) {
            for (Class<?> type = object.getClass(); type != null; type = type.getSuperclass()) {
                if (type.getName().equals(owner)) {
                    return true;
                }
            }
            return false;
        }

        /** Returns null for a mock, whose fields are empty. */
        @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"})
        public <T> @Nullable T read(Object object) {
            return (T) ReflectionUtils.getField(find(object), object);
        }

        /** Replaces the value, unless the object is a mock. */
        public <T> void update(Object object, UnaryOperator<T> change) {
            T value = read(object);
            T changed = value == null ? null : change.apply(value);
            if (changed != null && !changed.equals(value)) {
                ReflectionUtils.setField(find(object), object, changed);
            }
        }

        private Field find(Object object) {
            Field found = ReflectionUtils.findField(
                    ClassUtils.resolveClassName(owner, object.getClass().getClassLoader()), field);
            if (found == null) {
                throw new IllegalStateException("Gatehouse's test kit reads the field " + field + " of " + owner
                        + ", which this version of Spring Security lacks. Upgrade gatehouse-test.");
            }
            ReflectionUtils.makeAccessible(found);
            return found;
        }
    }
}

package dev.gatehouse.test.internal.support;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import dev.gatehouse.test.internal.support.LibraryInternals.PrivateField;
import java.lang.reflect.Field;
import java.lang.reflect.Method;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.mockito.Mockito;
import org.springframework.context.annotation.Bean;
import org.springframework.core.io.support.PathMatchingResourcePatternResolver;
import org.springframework.security.oauth2.jwt.JwtDecoder;
import org.springframework.security.test.context.support.ReactorContextTestExecutionListener;
import org.springframework.test.util.ReflectionTestUtils;
import org.springframework.web.servlet.config.annotation.WebMvcConfigurationSupport;

/** After an upgrade of Spring or Mockito, a failure here names the entry that has moved. */
class LibraryInternalsTest {

    @ParameterizedTest
    @EnumSource
    void aPrivateFieldIsWhereTheKitLooksForIt(PrivateField entry) throws Exception {
        assumeTrue(entry != PrivateField.INTROSPECTOR_REST_CLIENT || Libraries.has(entry.owner));

        assertThat(Class.forName(entry.owner).getDeclaredFields())
                .as("%s: the fields of %s", entry, entry.owner)
                .extracting(Field::getName)
                .contains(entry.field);
    }

    @Test
    void theFiltersOfBootsTestsKeepTheirNames() {
        assertThat(List.of(LibraryInternals.SLICE_FILTER_BEAN, LibraryInternals.TEST_FILTER_BEAN))
                .allMatch(Libraries::has);
    }

    @Test
    void springMvcStillHasItsBean() {
        assertThat(WebMvcConfigurationSupport.class.getMethods())
                .filteredOn(method -> method.isAnnotationPresent(Bean.class))
                .extracting(Method::getName)
                .contains(LibraryInternals.WEB_MVC_BEAN);
    }

    @Test
    void theReactorHookKeepsItsKey() throws Exception {
        Class<?> hook = Class.forName(ReactorContextTestExecutionListener.class.getName()
                + "$DelegateTestExecutionListener$SecuritySubContext");

        assertThat(ReflectionTestUtils.getField(hook, "CONTEXT_DEFAULTED_ATTR_NAME"))
                .isEqualTo(LibraryInternals.REACTOR_HOOK_KEY);
    }

    @Test
    void theManagementPortsErrorControllerKeepsItsName() throws Exception {
        assertThat(new PathMatchingResourcePatternResolver()
                        .getResources("classpath*:org/springframework/boot/**/"
                                + LibraryInternals.MANAGEMENT_ERROR_CONTROLLER + ".class"))
                .isNotEmpty();
    }

    @Test
    void aMockOfAnInterfaceIsRecognised() {
        assertThat(LibraryInternals.isMockitoSubclass(Mockito.mock(JwtDecoder.class)))
                .isTrue();
        assertThat(LibraryInternals.isMockitoSubclass(new Object())).isFalse();
    }
}

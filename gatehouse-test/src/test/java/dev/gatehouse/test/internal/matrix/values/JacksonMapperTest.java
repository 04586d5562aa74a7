package dev.gatehouse.test.internal.matrix.values;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import com.fasterxml.jackson.annotation.JsonCreator;
import com.fasterxml.jackson.annotation.JsonIgnore;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import java.util.UUID;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import tools.jackson.databind.json.JsonMapper;

/** The calls go by reflection, so only this test tells that both generations of Jackson still answer them. */
class JacksonMapperTest {
    record Line(@JsonProperty(required = true) String itemName, int count) {}

    static class Account {
        @JsonIgnore
        public String internal;

        @JsonProperty("e-mail")
        public String address;

        @JsonProperty(access = JsonProperty.Access.WRITE_ONLY)
        public void setNewPassword(String password) {}

        public String getComputed() {
            return "";
        }
    }

    record OrderId(UUID value) {
        @JsonCreator(mode = JsonCreator.Mode.DELEGATING)
        static OrderId of(UUID value) {
            return new OrderId(value);
        }
    }

    enum Unit {
        @JsonProperty("kg")
        KILOGRAM
    }

    static Stream<Object> mappers() {
        return Stream.of(
                new ObjectMapper().setPropertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE),
                JsonMapper.builder()
                        .propertyNamingStrategy(tools.jackson.databind.PropertyNamingStrategies.SNAKE_CASE)
                        .build());
    }

    @ParameterizedTest
    @MethodSource("mappers")
    void tellsWhatTheMapperReads(Object appMapper) {
        JacksonMapper mapper = new JacksonMapper(appMapper);

        assertThat(mapper.properties(Line.class))
                .extracting(DeclaredProperty::name, DeclaredProperty::javaName, DeclaredProperty::required)
                .containsExactlyInAnyOrder(tuple("item_name", "itemName", true), tuple("count", "count", true));
        assertThat(mapper.properties(Account.class))
                .extracting(DeclaredProperty::name, DeclaredProperty::javaName)
                .containsExactlyInAnyOrder(tuple("e-mail", "address"), tuple("new_password", "newPassword"));
        assertThat(mapper.delegateOf(OrderId.class)).contains(UUID.class);
        assertThat(mapper.delegateOf(Line.class)).isEmpty();
        assertThat(mapper.write(Unit.KILOGRAM)).contains("kg");
    }
}

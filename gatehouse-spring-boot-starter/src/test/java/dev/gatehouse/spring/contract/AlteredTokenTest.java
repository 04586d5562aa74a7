package dev.gatehouse.spring.contract;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.constraints.IntRange;

class AlteredTokenTest {

    @Property(seed = "20261220", tries = 200)
    void noAlteredTokenIsAcceptedOrCausesAServerError(
            @ForAll Stack stack,
            @ForAll @IntRange(max = 4) int issuer,
            @ForAll @IntRange(max = 2000) int position,
            @ForAll @IntRange(max = 3) int removed,
            @ForAll("junk") String inserted) {
        World world = World.on(stack);
        String token = List.of(world.staff, world.partner, world.edwards, world.sealed, world.opaque)
                .get(issuer)
                .issue(World.ALICE);
        // Counted from the end, so that small values, which are tried most, fall on the signature's spare bits.
        int end = token.length() - position % token.length();
        String altered = token.substring(0, Math.max(0, end - removed)) + inserted + token.substring(end);

        assertThat(world.app.call("GET /me", token).status()).isEqualTo(200);
        assertThat(world.app.call("GET /me", altered).status())
                .isEqualTo(altered.strip().equals(token) ? 200 : 401);
    }

    @net.jqwik.api.lifecycle.AfterProperty
    void resetWorlds() {
        Arrays.stream(Stack.values()).forEach(stack -> World.on(stack).reset());
    }

    @Provide
    Arbitrary<String> junk() {
        return Arbitraries.oneOf(
                Arbitraries.strings().withCharRange(' ', '~').ofMaxLength(3),
                Arbitraries.strings().withChars("ABQgw=._-+/").ofMaxLength(2));
    }
}

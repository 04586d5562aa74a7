package dev.gatehouse.okhttp;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.DataInputStream;
import java.io.IOException;
import org.junit.jupiter.api.Test;

class BytecodeTest {
    @Test
    void theClassesLoadOnJava8() throws IOException {
        try (DataInputStream file = new DataInputStream(BearerAuth.class.getResourceAsStream("BearerAuth.class"))) {
            file.skipNBytes(6);
            assertThat(file.readUnsignedShort()).as("major version").isEqualTo(52);
        }
    }
}

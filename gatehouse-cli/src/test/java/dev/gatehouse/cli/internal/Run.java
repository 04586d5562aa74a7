package dev.gatehouse.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.nimbusds.jose.JOSEObject;
import java.io.ByteArrayInputStream;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.text.ParseException;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Map;

/** One run of the command, in this process. */
record Run(int exit, String out, String err) {
    static final Instant NOW = Instant.parse("2030-01-01T12:00:00Z");

    static Run of(String... args) {
        return withInput(new byte[0], args);
    }

    static Run withInput(String input, String... args) {
        return withInput(input.getBytes(UTF_8), args);
    }

    static Run withInput(byte[] input, String... args) {
        return writingTo(new StringWriter(), new StringWriter(), input, args);
    }

    static Run writingTo(StringWriter out, StringWriter err, byte[] input, String... args) {
        int exit = Main.commandLine(new ByteArrayInputStream(input), Clock.fixed(NOW, ZoneOffset.UTC))
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(args);
        return new Run(exit, out.toString(), err.toString());
    }

    Map<String, Object> claims() throws ParseException {
        assertThat(err).isEmpty();
        assertThat(exit).isZero();
        assertThat(out).matches("[\\w.-]+\\R");
        return JOSEObject.parse(out.strip()).getPayload().toJSONObject();
    }

    void failed(int code, String... reasons) {
        assertThat(err).startsWith("gatehouse: ").contains(reasons).doesNotContain("Exception", "\tat ");
        assertThat(out).isEmpty();
        assertThat(exit).isEqualTo(code);
    }
}

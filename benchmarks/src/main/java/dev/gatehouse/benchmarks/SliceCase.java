package dev.gatehouse.benchmarks;

import static org.springframework.security.test.web.servlet.request.SecurityMockMvcRequestPostProcessors.jwt;
import static org.springframework.test.web.servlet.request.MockMvcRequestBuilders.get;
import static org.springframework.test.web.servlet.result.MockMvcResultMatchers.status;

import dev.gatehouse.test.WithJwt;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.webmvc.test.autoconfigure.WebMvcTest;
import org.springframework.test.context.ContextConfiguration;
import org.springframework.test.web.servlet.MockMvc;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.RestController;

/** The two test classes that {@link SliceBenchmark} runs. */
@WebMvcTest(
        properties = {
            "gatehouse.issuers.main.issuer-uri=https://sso.example.com",
            // Without the kit, keys are looked for here, on loopback, and are not needed.
            "gatehouse.issuers.main.jwk-set-uri=http://127.0.0.1:1/keys",
            "gatehouse.issuers.main.audiences=posts-api",
            "gatehouse.routes[0].match=/posts",
            "gatehouse.routes[0].scopes=read:posts"
        })
@ContextConfiguration(classes = SliceCase.Api.class)
abstract class SliceCase {
    static final String TESTS = "tests";
    private static final List<Long> ENDS = new ArrayList<>();

    @RestController
    static class Api {
        @GetMapping("/posts")
        String posts() {
            return "posts";
        }
    }

    static IntStream tests() {
        return IntStream.range(0, Integer.getInteger(TESTS));
    }

    @AfterEach
    void noteTheTime() {
        ENDS.add(System.nanoTime());
    }

    static double millisPerTestInSecondHalf() {
        int last = ENDS.size() - 1;
        return (ENDS.get(last) - ENDS.get(last / 2)) / 1e6 / (last - last / 2);
    }

    static class Mocked extends SliceCase {
        @ParameterizedTest
        @MethodSource("tests")
        void reads(int number, @Autowired MockMvc mvc) throws Exception {
            mvc.perform(get("/posts?page=" + number).with(jwt().jwt(token -> token.claim("scope", "read:posts"))))
                    .andExpect(status().isOk());
        }
    }

    static class Real extends SliceCase {
        @ParameterizedTest
        @MethodSource("tests")
        @WithJwt(scopes = "read:posts")
        void reads(int number, @Autowired MockMvc mvc) throws Exception {
            mvc.perform(get("/posts?page=" + number)).andExpect(status().isOk());
        }
    }
}

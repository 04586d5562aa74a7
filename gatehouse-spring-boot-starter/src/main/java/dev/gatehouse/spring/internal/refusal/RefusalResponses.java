package dev.gatehouse.spring.internal.refusal;

import com.nimbusds.jose.util.JSONObjectUtils;
import dev.gatehouse.core.Refusal;
import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.spring.RefusalResponse;
import dev.gatehouse.spring.RefusalWriter;
import dev.gatehouse.spring.internal.request.DpopProofs;
import dev.gatehouse.spring.internal.routes.Route;
import java.time.Duration;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.springframework.http.HttpHeaders;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;

/** Writes refusals: the challenge of RFC 6750 and the problem of RFC 9457. Neither holds any text from the request. */
public final class RefusalResponses {
    private static final String DPOP_ALGORITHMS = parameter("algs", String.join(" ", DpopProofs.ALGORITHMS));

    private final boolean offersDpop;
    private final @Nullable String metadataUrl;
    private final String retryAfter;
    private final RefusalWriter writer;

    public RefusalResponses(
            boolean offersDpop, @Nullable String metadataUrl, Duration retryAfter, RefusalWriter writer) {
        this.offersDpop = offersDpop;
        this.metadataUrl = metadataUrl;
        this.retryAfter = Long.toString(Math.max(1, retryAfter.toSeconds()));
        this.writer = writer;
    }

    /** The route is the one whose demands the challenge should name. */
    public RefusalResponse to(Refusal refusal, Route route, boolean sentAsDpop) {
        RefusalCode code = refusal.code();
        HttpHeaders headers = new HttpHeaders();
        headers.setContentType(MediaType.APPLICATION_PROBLEM_JSON);
        if (code.status() == HttpStatus.SERVICE_UNAVAILABLE.value()) {
            headers.set(HttpHeaders.RETRY_AFTER, retryAfter);
        } else if (sentAsDpop && offersDpop) {
            headers.add(HttpHeaders.WWW_AUTHENTICATE, challenge("DPoP", error(code, route), DPOP_ALGORITHMS));
        } else if (code != RefusalCode.CROSS_ORIGIN_REFUSED) {
            headers.add(HttpHeaders.WWW_AUTHENTICATE, challenge("Bearer", error(code, route)));
            if (offersDpop && (code == RefusalCode.TOKEN_MISSING || code == RefusalCode.PROOF_REQUIRED)) {
                headers.add(HttpHeaders.WWW_AUTHENTICATE, challenge("DPoP", List.of(), DPOP_ALGORITHMS));
            }
        }
        Map<String, Object> problem = new LinkedHashMap<>();
        problem.put("type", "about:blank");
        problem.put("title", HttpStatus.valueOf(code.status()).getReasonPhrase());
        problem.put("status", code.status());
        problem.put("detail", code.summary());
        problem.put("code", code.id());
        return writer.write(
                refusal, new RefusalResponse(code.status(), headers, JSONObjectUtils.toJSONString(problem)));
    }

    private List<String> error(RefusalCode code, Route route) {
        List<String> parameters = new ArrayList<>();
        if (code != RefusalCode.TOKEN_MISSING) {
            parameters.add(parameter(
                    "error",
                    switch (code) {
                        case INSUFFICIENT_SCOPE -> "insufficient_scope";
                        case STEP_UP_REQUIRED -> "insufficient_user_authentication";
                        case DPOP_PROOF_INVALID -> offersDpop ? "invalid_dpop_proof" : "invalid_token";
                        default -> "invalid_token";
                    }));
            parameters.add(parameter("error_description", code.summary()));
        }
        if (code == RefusalCode.INSUFFICIENT_SCOPE && !route.scopes().isEmpty()) {
            parameters.add(parameter("scope", String.join(" ", route.scopes())));
        }
        if (code == RefusalCode.STEP_UP_REQUIRED) {
            if (!route.acr().isEmpty()) {
                parameters.add(parameter("acr_values", String.join(" ", route.acr())));
            }
            Duration maxAge = route.maxAge();
            if (maxAge != null) {
                parameters.add(parameter("max_age", Long.toString(maxAge.toSeconds())));
            }
        }
        return parameters;
    }

    private String challenge(String scheme, List<String> error, String... more) {
        List<String> parameters = new ArrayList<>(error);
        parameters.addAll(List.of(more));
        if (metadataUrl != null) {
            parameters.add(parameter("resource_metadata", metadataUrl));
        }
        return parameters.isEmpty() ? scheme : scheme + " " + String.join(", ", parameters);
    }

    private static String parameter(String name, String value) {
        return name + "=\"" + value + '"';
    }
}

package dev.gatehouse.spring;

import org.springframework.http.HttpHeaders;
import org.springframework.http.MediaType;

/**
 * The response to a refused request.
 *
 * @param status the HTTP status
 * @param headers the headers, which are copied and cannot be changed afterwards
 * @param body the body, which is sent as UTF-8
 */
public record RefusalResponse(int status, HttpHeaders headers, String body) {

    /** Makes a response. */
    public RefusalResponse {
        headers = HttpHeaders.readOnlyHttpHeaders(HttpHeaders.copyOf(headers));
    }

    /** Returns a response with the same status and challenge, and another body. */
    public RefusalResponse withBody(MediaType type, String newBody) {
        HttpHeaders changed = HttpHeaders.copyOf(headers);
        changed.setContentType(type);
        return new RefusalResponse(status, changed, newBody);
    }
}

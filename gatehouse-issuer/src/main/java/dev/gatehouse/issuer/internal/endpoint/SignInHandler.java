package dev.gatehouse.issuer.internal.endpoint;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.internal.BoundedStore;
import dev.gatehouse.issuer.internal.CallerParts;
import dev.gatehouse.issuer.internal.InvalidValueException;
import dev.gatehouse.issuer.internal.JsonValues;
import dev.gatehouse.issuer.internal.RandomValues;
import dev.gatehouse.issuer.internal.Texts;
import dev.gatehouse.issuer.internal.config.IssuerConfig;
import dev.gatehouse.issuer.internal.grant.AccessRequest;
import dev.gatehouse.issuer.internal.http.EndpointRequest;
import dev.gatehouse.issuer.internal.http.EndpointResponse;
import dev.gatehouse.issuer.internal.http.OAuthException;
import dev.gatehouse.issuer.internal.http.Parameters;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Sign-in pages that are open in a browser. A random ticket ties each form to its request, and works once. */
public final class SignInHandler {

    public static final Duration LIFETIME = Duration.ofMinutes(30);

    private final BoundedStore<Pending> pending = new BoundedStore<>(BoundedStore.MAX_PENDING);
    private final IssuerConfig config;

    public SignInHandler(IssuerConfig config) {
        this.config = config;
    }

    /** Shows the page. The outcome is given the user, or null if they cancelled. */
    public EndpointResponse begin(
            AccessRequest access, String hint, Function<@Nullable Caller, EndpointResponse> outcome) {
        String ticket = RandomValues.token();
        pending.put(ticket, new Pending(access, outcome, config.now() + LIFETIME.toSeconds()));
        Pages.SignInForm form = new Pages.SignInForm(ticket, hint, "", "", "");
        return Pages.signIn(200, config.offeredUsers(), access, form)
                .noting("Sign-in page for " + access.client().id());
    }

    public EndpointResponse submit(EndpointRequest request) {
        Parameters form = request.form();
        String ticket = form.required("ticket");
        Pending signIn = pending.get(ticket);
        if (signIn == null || config.now() >= signIn.expiry) {
            throw expired();
        }
        Caller user;
        try {
            user = form.optional("cancel") != null ? null : user(form);
        } catch (InvalidValueException mistake) {
            Pages.SignInForm typed = new Pages.SignInForm(
                    ticket,
                    typed(form, "subject"),
                    typed(form, "roles"),
                    typed(form, "claims"),
                    String.valueOf(mistake.getMessage()));
            return Pages.signIn(400, config.offeredUsers(), signIn.access, typed);
        }
        if (pending.remove(ticket) == null) {
            throw expired();
        }
        return signIn.outcome.apply(user);
    }

    /** The user of this name. One that a realm has disabled is refused here, and not later by the token endpoint. */
    public Caller user(String name) {
        Caller user = config.user(name);
        if (config.realm() != null) {
            config.realm().requireEnabled(CallerParts.of(user));
        }
        return user;
    }

    private Caller user(Parameters form) {
        Caller user = user(Texts.required(form.optional("subject"), "The name").strip());
        List<String> roles = Texts.words(typed(form, "roles").replace(',', ' '));
        user = roles.isEmpty() ? user : user.roles(Texts.array(roles));
        return user.claims(JsonValues.typed(typed(form, "claims")));
    }

    private static String typed(Parameters form, String name) {
        return Objects.requireNonNullElse(form.optional(name), "");
    }

    private static OAuthException expired() {
        return OAuthException.invalidRequest("This sign-in is used or expired. Start again from the app");
    }

    private record Pending(AccessRequest access, Function<@Nullable Caller, EndpointResponse> outcome, long expiry) {}
}

package dev.gatehouse.issuer;

import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Sign-in pages that are open in a browser. A random ticket ties each form to its request, and works once. */
final class SignIns {
    static final String ACTION = "/sign-in";
    static final Duration LIFETIME = Duration.ofMinutes(30);

    private final BoundedStore<Pending> pending = new BoundedStore<>(BoundedStore.MAX_PENDING);
    private final Settings settings;

    SignIns(Settings settings) {
        this.settings = settings;
    }

    /** Shows the page. The outcome is given the user, or null if they cancelled. */
    Reply begin(Request request, AccessRequest access, String hint, Function<@Nullable Caller, Reply> outcome) {
        String ticket = Texts.random();
        pending.put(ticket, new Pending(access, outcome, settings.now() + LIFETIME.toSeconds()));
        Pages.SignInForm form = new Pages.SignInForm(ticket, hint, "", "", "");
        return Pages.signIn(200, request.realm(), access, form)
                .noting("Sign-in page for " + access.client().id());
    }

    Reply submit(Request request) {
        Parameters form = request.form();
        String ticket = form.required("ticket");
        Pending signIn = pending.get(ticket);
        if (signIn == null || settings.now() >= signIn.expiry) {
            throw expired();
        }
        Caller user;
        try {
            user = form.optional("cancel") != null ? null : user(form);
        } catch (IllegalArgumentException mistake) {
            Pages.SignInForm typed = new Pages.SignInForm(
                    ticket,
                    typed(form, "subject"),
                    typed(form, "roles"),
                    typed(form, "claims"),
                    String.valueOf(mistake.getMessage()));
            return Pages.signIn(400, request.realm(), signIn.access, typed);
        }
        if (pending.remove(ticket) == null) {
            throw expired();
        }
        return signIn.outcome.apply(user);
    }

    private Caller user(Parameters form) {
        Caller user = settings.user(
                Texts.required(form.optional("subject"), "The name").strip());
        List<String> roles = Texts.words(typed(form, "roles").replace(',', ' '));
        user = roles.isEmpty() ? user : user.roles(Texts.array(roles));
        return user.claims(Json.typed(typed(form, "claims")));
    }

    private static String typed(Parameters form, String name) {
        return Objects.requireNonNullElse(form.optional(name), "");
    }

    private static Refusal expired() {
        return Refusal.invalidRequest("This sign-in is used or expired. Start again from the app");
    }

    private record Pending(AccessRequest access, Function<@Nullable Caller, Reply> outcome, long expiry) {}
}

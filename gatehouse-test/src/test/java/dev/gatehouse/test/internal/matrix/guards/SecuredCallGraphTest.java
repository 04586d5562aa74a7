package dev.gatehouse.test.internal.matrix.guards;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.test.internal.matrix.endpoints.Handler;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.ObjectProvider;
import org.springframework.context.ApplicationEventPublisher;
import org.springframework.context.event.EventListener;
import org.springframework.security.access.annotation.Secured;
import org.springframework.security.access.prepost.PreAuthorize;
import org.springframework.web.method.HandlerMethod;
import org.springframework.web.servlet.mvc.ParameterizableViewController;
import org.springframework.web.servlet.mvc.method.annotation.MvcUriComponentsBuilder;

class SecuredCallGraphTest {

    interface Store<T> {
        void save(T item);
    }

    static class Books implements Store<String> {
        @Override
        @PreAuthorize("denyAll")
        public void save(String item) {}

        void count() {}

        @EventListener
        @PreAuthorize("denyAll")
        void onEvent(String event) {}
    }

    @Secured("ROLE_admin")
    static class Keys {
        void rotate() {}
    }

    static class Facade {
        Keys keys;

        void recurse(int depth) {
            if (depth > 0) {
                recurse(depth - 1);
            }
            keys.rotate();
        }
    }

    abstract static class Command {
        abstract void run();
    }

    static class Rotate extends Command {
        Keys keys;

        @Override
        void run() {
            keys.rotate();
        }
    }

    static class Receipt {
        Receipt(Books books) {
            books.save("");
        }
    }

    static class Handlers {
        final Map<String, Consumer<Keys>> actions = Map.of("rotate", Keys::rotate);
        Books books;
        Store<String> store;
        Facade facade;
        ApplicationEventPublisher events;

        void unguarded() {
            books.count();
        }

        void throughInterface() {
            store.save("");
        }

        void throughAnotherBean() {
            facade.recurse(1);
        }

        void inLambda() {
            List.of("").forEach(item -> books.save(item + item));
        }

        void byReference() {
            List.of("").forEach(books::save);
        }

        Runnable inAnonymousClass() {
            return new Runnable() {
                @Override
                public void run() {
                    helper(books);
                }
            };
        }

        void throughAbstractClass() {
            Command command = new Rotate();
            command.run();
        }

        Receipt inConstructor() {
            return new Receipt(books);
        }

        void inStoredLambda() {
            actions.get("rotate").accept(facade.keys);
        }

        void throughEvent() {
            events.publishEvent("");
        }

        void onlyLinks() {
            MvcUriComponentsBuilder.on(Books.class).save("");
        }

        void pastABranch() {
            store.save(books == null ? "a" : String.valueOf(1L));
        }

        private static void helper(Books books) {
            books.save("");
        }
    }

    private final SecuredCallGraph callGraph =
            new SecuredCallGraph(Stream.of(Books.class, Keys.class, Facade.class, Handlers.class)
                    .map(type -> AppBean.ofType(type.getName(), type))
                    .toList());

    @ParameterizedTest
    @CsvSource({
        "unguarded,",
        "onlyLinks,",
        "pastABranch, save",
        "throughInterface, save",
        "throughAnotherBean, rotate",
        "inLambda, save",
        "byReference, save",
        "inAnonymousClass, save",
        "throughAbstractClass, rotate",
        "inConstructor, save",
        "inStoredLambda, rotate",
        "throughEvent, onEvent"
    })
    void findsTheGuardsThatAHandlerCanCall(String handler, String guard) throws NoSuchMethodException {
        Object method = new HandlerMethod(new Handlers(), Handlers.class.getDeclaredMethod(handler));

        assertThat(guardsOf(method)).isEqualTo(Stream.ofNullable(guard).toList());
    }

    static class Films implements Store<String> {
        Keys keys;

        @Override
        public void save(String item) {
            keys.rotate();
        }
    }

    static class Plain implements Store<String> {
        @Override
        public void save(String item) {}
    }

    static class Wired {
        Store<String> store;
        List<Store<String>> all;
        ObjectProvider<Store<String>> later;

        void onField() {
            store.save("");
        }

        void onElements() {
            for (Store<String> each : all) {
                each.save("");
            }
        }

        void afterLookUp() {
            store.save("");
            later.getObject().save("");
        }
    }

    @ParameterizedTest
    @CsvSource({"onField, ''", "onElements, rotate", "afterLookUp, rotate save"})
    void followsACallOnlyToTheBeansThatAreReallyInjected(String handler, String guards) throws NoSuchMethodException {
        Wired wired = new Wired();
        Films films = new Films();
        wired.store = new Plain();
        wired.all = List.of(films);
        SecuredCallGraph graph = new SecuredCallGraph(List.of(
                AppBean.of("wired", wired),
                AppBean.of("plain", wired.store),
                AppBean.of("films", films),
                AppBean.ofType("books", Books.class),
                AppBean.ofType("keys", Keys.class)));

        Set<Guard> found = graph.from(new Handler(new HandlerMethod(wired, Wired.class.getDeclaredMethod(handler))))
                .guards();

        assertThat(found.stream()
                        .map(guard -> guard.method().getName())
                        .sorted()
                        .collect(Collectors.joining(" ")))
                .isEqualTo(guards);
    }

    @Test
    void aSecuredBeanWithNoProxyHasNoCheckToWaitFor() throws NoSuchMethodException {
        Books books = new Books();
        Handler handler = new Handler(new HandlerMethod(books, Books.class.getDeclaredMethod("save", String.class)));

        SecuredCallGraph.ReachedGuards reached =
                new SecuredCallGraph(List.of(AppBean.of("books", books))).from(handler);

        assertThat(reached.guards()).isEmpty();
        assertThat(reached.skipped())
                .singleElement()
                .satisfies(skipped -> assertThat(skipped.fix()).contains("@EnableMethodSecurity"));
    }

    @Test
    void codeThatItCannotReadMayCallAnyGuard() {
        assertThat(guardsOf(new ParameterizableViewController()))
                .containsExactlyInAnyOrder("save", "rotate", "onEvent");
    }

    private List<String> guardsOf(Object handler) {
        return callGraph.from(new Handler(handler)).guards().stream()
                .map(guard -> guard.method().getName())
                .toList();
    }
}

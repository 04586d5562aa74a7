package dev.gatehouse.test.internal.matrix.shop;

import static dev.gatehouse.test.internal.matrix.shop.Shop.check;
import static dev.gatehouse.test.internal.matrix.shop.Shop.require;

import dev.gatehouse.test.internal.matrix.shop.Shop.Mistake;
import dev.gatehouse.test.internal.matrix.shop.Shop.Person;
import dev.gatehouse.test.internal.matrix.shop.Shop.Row;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Positive;
import java.net.URI;
import java.security.Principal;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.springframework.http.HttpStatus;
import org.springframework.http.ResponseEntity;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.PutMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.ResponseStatus;
import org.springframework.web.bind.annotation.RestController;

/** Objects with owners. Every check can be switched off by a {@link Mistake}. */
@RestController
class Orders {
    record NewOrder(@NotBlank String note) {}

    record OrderEdit(
            @NotNull Long id,
            @NotNull Integer version,
            @NotBlank String note) {}

    record NewLine(@Positive int quantity) {}

    private final Shop shop;
    private final AtomicLong views = new AtomicLong();

    Orders(Shop shop) {
        this.shop = shop;
    }

    private Row order(long id, Principal caller, Mistake unless) {
        return require(shop.visible("order", caller, unless), id);
    }

    @PostMapping("/orders")
    ResponseEntity<Void> create(@Valid @RequestBody NewOrder order, Principal caller) {
        Row row = shop.add("order", Person.of(caller), Map.of("note", order.note(), "version", 7));
        return ResponseEntity.created(URI.create("/orders/" + row.id())).build();
    }

    /** Oldest first and three to a page, so that a new order is far from the first page. */
    @GetMapping("/orders")
    Map<String, Object> list(
            @RequestParam(defaultValue = "1") int page,
            @RequestParam(required = false) String owner,
            @RequestParam(defaultValue = "false") boolean all,
            Principal caller) {
        boolean trusted = owner != null && shop.has(Mistake.LIST_TRUSTS_OWNER_FILTER);
        Stream<Row> rows = trusted || (all && shop.has(Mistake.LIST_HAS_A_SWITCH_FOR_ALL))
                ? shop.all("order")
                : shop.visible("order", caller, Mistake.LIST_IGNORES_OWNER);
        return Map.of(
                "content",
                rows.filter(row -> !trusted || row.owner().name().equals(owner))
                        .skip((page - 1) * 3L)
                        .limit(3)
                        .map(Row::view)
                        .toList());
    }

    @GetMapping("/orders/{id}")
    Map<String, Object> read(@PathVariable long id, Principal caller) {
        Map<String, Object> view = order(id, caller, Mistake.READ_IGNORES_OWNER).view();
        view.put("views", views.incrementAndGet());
        return view;
    }

    @PutMapping("/orders/{id}")
    void change(@PathVariable long id, @Valid @RequestBody OrderEdit edit, Principal caller) {
        Row row = order(
                id,
                caller,
                shop.has(Mistake.CHANGE_IS_CHECKED_AFTERWARDS) ? shop.mistake : Mistake.CHANGE_IGNORES_OWNER);
        check(edit.id() == id, HttpStatus.BAD_REQUEST);
        check(edit.version().equals(row.fields().get("version")), HttpStatus.CONFLICT);
        row.fields().put("note", edit.note());
        order(id, caller, Mistake.CHANGE_IGNORES_OWNER);
    }

    /** Answers 204 to a stranger too. */
    @DeleteMapping("/orders/{id}")
    @ResponseStatus(HttpStatus.NO_CONTENT)
    void delete(@PathVariable long id, Principal caller) {
        shop.visible("order", caller, Mistake.DELETE_IGNORES_OWNER)
                .filter(row -> row.id() == id)
                .forEach(shop::remove);
    }

    @PostMapping("/orders/{id}/cancel")
    void cancel(@PathVariable long id, Principal caller) {
        order(id, caller, Mistake.ACTION_IGNORES_OWNER).fields().put("cancelled", true);
    }

    /** Only buyers rate, and support is refused in the handler. */
    @PutMapping("/orders/{id}/rating")
    void rate(@PathVariable long id, Principal caller) {
        Row row = order(id, caller, Mistake.NONE);
        boolean buyer = !Person.of(caller).support();
        if (buyer || shop.has(Mistake.RATING_IS_CHECKED_AFTERWARDS)) {
            row.fields().put("rated", true);
        }
        check(buyer, HttpStatus.FORBIDDEN);
    }

    @GetMapping("/orders/{id}/receipt")
    ResponseEntity<String> receipt(@PathVariable long id, Principal caller) {
        String note = require(shop.all("order"), id).fields().get("note").toString();
        boolean visible = shop.visible("order", caller, Mistake.NONE).anyMatch(row -> row.id() == id);
        if (Person.of(caller).support() && shop.has(Mistake.REFUSAL_SHOWS_THE_OBJECT)) {
            return ResponseEntity.status(403).body(note);
        }
        if (!visible && shop.has(Mistake.OBJECT_COMES_LATE_IN_THE_REPLY)) {
            return ResponseEntity.ok(" ".repeat(1024 * 1024) + note);
        }
        return ResponseEntity.status(visible ? 200 : 404)
                .body(visible || shop.has(Mistake.ERROR_SHOWS_THE_OBJECT) ? note : "");
    }

    /** Open to all, with a reply that never repeats. That is no sign of an owner check. */
    @GetMapping("/orders/{id}/share")
    Map<String, Object> share(@PathVariable long id) {
        return Map.of("signature", "s" + require(shop.all("order"), id).id() + views.incrementAndGet());
    }

    @PostMapping("/orders/{orderId}/lines")
    @ResponseStatus(HttpStatus.CREATED)
    Map<String, Object> addLine(@PathVariable long orderId, @Valid @RequestBody NewLine line, Principal caller) {
        Row order = order(orderId, caller, Mistake.NONE);
        return shop.add("line", order.owner(), Map.of("order", orderId, "quantity", line.quantity()))
                .view();
    }

    @GetMapping("/orders/{orderId}/lines/{id}")
    Map<String, Object> line(@PathVariable long orderId, @PathVariable long id, Principal caller) {
        order(orderId, caller, Mistake.NONE);
        return require(
                        shop.all("line")
                                .filter(row -> shop.has(Mistake.LINE_IS_LOADED_BY_ID_ALONE)
                                        || row.fields().get("order").equals(orderId)),
                        id)
                .view();
    }

    @GetMapping("/admin/orders")
    List<Map<String, Object>> forSupport(Principal caller) {
        return shop.visible("order", caller, Mistake.NONE).map(Row::view).toList();
    }

    /** Echoes the term, which must not pass for a hit. */
    @GetMapping("/search")
    Map<String, Object> search(@RequestParam String q, Principal caller) {
        Stream<Row> hits = shop.visible("order", caller, Mistake.SEARCH_IGNORES_OWNER)
                .filter(row -> row.fields().get("note").toString().contains(q));
        return Map.of("term", q, "hits", hits.map(Row::view).toList());
    }

    @GetMapping("/feed")
    String feed(Principal caller) {
        return shop.visible("order", caller, Mistake.FEED_IGNORES_OWNER)
                .map(row -> "Ordered " + row.fields().get("note"))
                .collect(Collectors.joining("\n"));
    }

    @GetMapping("/users/{name}/orders")
    List<Map<String, Object>> ofUser(@PathVariable String name, Principal caller) {
        check(name.equals(caller.getName()) || shop.has(Mistake.PATH_NAME_IS_TRUSTED), HttpStatus.FORBIDDEN);
        return shop.all("order")
                .filter(row -> row.owner().name().equals(name))
                .map(Row::view)
                .toList();
    }

    @GetMapping("/orgs/{org}/plan")
    Map<String, Object> plan(@PathVariable String org, Principal caller) {
        check(org.equals(Person.of(caller).tenant()) || shop.has(Mistake.PATH_TENANT_IS_TRUSTED), HttpStatus.FORBIDDEN);
        return Map.of("plan", "Gold for " + org);
    }

    @GetMapping("/balance")
    Map<String, Object> balance(@RequestParam String user, Principal caller) {
        check(user.equals(caller.getName()) || shop.has(Mistake.QUERY_NAME_IS_TRUSTED), HttpStatus.FORBIDDEN);
        return Map.of("cents", user.length());
    }

    /** No endpoint makes an invoice, and only members get this far. */
    @GetMapping("/invoices/{id}")
    Map<String, Object> invoice(@PathVariable long id, Principal caller) {
        check(shop.members.contains(caller.getName()), HttpStatus.NOT_FOUND);
        return require(
                        shop.all("invoice")
                                .filter(row -> shop.has(Mistake.INVOICE_IGNORES_OWNER)
                                        || row.owner().name().equals(caller.getName())),
                        id)
                .view();
    }

    @PostMapping("/wishes")
    Map<String, Object> wish(@Valid @RequestBody NewOrder wish, Principal caller) {
        check(shop.members.contains(caller.getName()), HttpStatus.FORBIDDEN);
        return shop.add("wish", Person.of(caller), Map.of("note", wish.note())).view();
    }

    /** Open to every member, so a stranger's 403 says nothing about owners. */
    @GetMapping("/wishes/{id}")
    Map<String, Object> wish(@PathVariable long id, Principal caller) {
        check(shop.members.contains(caller.getName()), HttpStatus.FORBIDDEN);
        return require(shop.all("wish"), id).view();
    }
}

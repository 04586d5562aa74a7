package dev.gatehouse.test.internal.matrix.shop;

import java.security.Principal;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.Stream;
import org.springframework.http.HttpStatus;
import org.springframework.security.oauth2.server.resource.authentication.JwtAuthenticationToken;
import org.springframework.web.server.ResponseStatusException;

/** The data of a shop that serves both web stacks, and the mistake that a test has planted in it. */
public class Shop {
    public enum Mistake {
        NONE,
        READ_IGNORES_OWNER,
        CHANGE_IGNORES_OWNER,
        CHANGE_IS_CHECKED_AFTERWARDS,
        DELETE_IGNORES_OWNER,
        ACTION_IGNORES_OWNER,
        LINE_IS_LOADED_BY_ID_ALONE,
        SUPPORT_IGNORES_TENANT,
        LIST_IGNORES_OWNER,
        LIST_TRUSTS_OWNER_FILTER,
        LIST_HAS_A_SWITCH_FOR_ALL,
        ERROR_SHOWS_THE_OBJECT,
        REFUSAL_SHOWS_THE_OBJECT,
        OBJECT_COMES_LATE_IN_THE_REPLY,
        RATING_IS_CHECKED_AFTERWARDS,
        SEARCH_IGNORES_OWNER,
        FEED_IGNORES_OWNER,
        PATH_NAME_IS_TRUSTED,
        PATH_TENANT_IS_TRUSTED,
        QUERY_NAME_IS_TRUSTED,
        INVOICE_IGNORES_OWNER
    }

    /** Users are told apart by their mail address where they have one, so a twin must differ in that too. */
    record Person(String name, String key, String tenant, boolean support) {
        static Person of(Principal principal) {
            JwtAuthenticationToken token = (JwtAuthenticationToken) principal;
            Map<String, Object> claims = token.getTokenAttributes();
            String tenant =
                    claims.getOrDefault("org", claims.get("iss")).toString().replaceFirst(".*/", "");
            return new Person(
                    token.getName(),
                    claims.getOrDefault("email", token.getName()).toString(),
                    tenant,
                    token.getAuthorities().toString().contains("ROLE_support"));
        }
    }

    /** Anything that the shop stores. */
    record Row(long id, String kind, Person owner, Map<String, Object> fields) {
        Map<String, Object> view() {
            Map<String, Object> view = new TreeMap<>(fields);
            view.put("id", id);
            return view;
        }
    }

    public volatile Mistake mistake = Mistake.NONE;
    public final Set<String> members = ConcurrentHashMap.newKeySet();
    /** Every body that a handler took. */
    public final List<Object> received = new CopyOnWriteArrayList<>();

    private final Map<Long, Row> rows = new java.util.concurrent.ConcurrentSkipListMap<>();
    private final AtomicLong ids = new AtomicLong(100);

    public void clear() {
        rows.clear();
        members.clear();
    }

    public long add(String kind, String owner, String tenant, Map<String, Object> fields) {
        return add(kind, new Person(owner, owner, tenant, false), fields).id();
    }

    public long count(String kind) {
        return all(kind).count();
    }

    Row add(String kind, Person owner, Map<String, Object> fields) {
        Row row = new Row(ids.incrementAndGet(), kind, owner, new ConcurrentHashMap<>(fields));
        rows.put(row.id(), row);
        return row;
    }

    void remove(Row row) {
        rows.remove(row.id());
    }

    Stream<Row> all(String kind) {
        return rows.values().stream().filter(row -> row.kind().equals(kind));
    }

    /** Returns the rows that a person may see, or with that mistake all of them. */
    Stream<Row> visible(String kind, Principal principal, Mistake unless) {
        Person person = Person.of(principal);
        return all(kind)
                .filter(row -> has(unless)
                        || row.owner().key().equals(person.key())
                        || (person.support()
                                && (has(Mistake.SUPPORT_IGNORES_TENANT)
                                        || row.owner().tenant().equals(person.tenant()))));
    }

    boolean has(Mistake planted) {
        return planted != Mistake.NONE && mistake == planted;
    }

    static Row require(Stream<Row> rows, long id) {
        return rows.filter(row -> row.id() == id)
                .findFirst()
                .orElseThrow(() -> new ResponseStatusException(HttpStatus.NOT_FOUND));
    }

    static void check(boolean condition, HttpStatus otherwise) {
        if (!condition) {
            throw new ResponseStatusException(otherwise);
        }
    }
}

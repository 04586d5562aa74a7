package dev.gatehouse.test.internal.matrix;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.issuer.Flaw;
import dev.gatehouse.test.AccessMatrix;
import dev.gatehouse.test.internal.matrix.shop.Catalog;
import dev.gatehouse.test.internal.matrix.shop.Shop;
import dev.gatehouse.test.internal.matrix.shop.Shop.Mistake;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.test.context.TestPropertySource;

/** How the matrix builds requests and finds owners, on both stacks. */
@TestPropertySource(properties = "spring.config.import=classpath:matrix/shop.yaml")
abstract class ShopContract {
    private static final Caller CUSTOMER =
            Caller.user("alice").scopes("buy").claim("org", "acme").claim("email", "alice@acme.example");
    private static final Caller SUPPORT = Caller.user("sam").roles("support").claim("org", "acme");
    private static final List<String> AREAS = List.of(
            "/activations",
            "/admin",
            "/balance",
            "/baskets",
            "/categories",
            "/feed",
            "/inputs",
            "/invoices",
            "/orders",
            "/orgs",
            "/products",
            "/search",
            "/sessions",
            "/users",
            "/wishes");
    private static final String[] OWNED = {"/admin", "/balance", "/feed", "/orders", "/orgs", "/search", "/users"};
    private static final List<String> SOUND = List.of(
            "GET /admin/orders|401|403|tenant",
            "GET /balance|401|own|own",
            "GET /feed|401|own|tenant",
            "GET /orders|401|own|tenant",
            "POST /orders|401|allow|403",
            "GET /orders/{id}|401|own|tenant",
            "PUT /orders/{id}|401|own|403",
            "DELETE /orders/{id}|401|own|403",
            "POST /orders/{id}/cancel|401|own|tenant",
            "PUT /orders/{id}/rating|401|own|403",
            "GET /orders/{id}/receipt|401|own|tenant",
            "GET /orders/{id}/share|401|allow|allow",
            "POST /orders/{orderId}/lines|401|own|tenant",
            "GET /orders/{orderId}/lines/{id}|401|own|tenant",
            "GET /orgs/{org}/plan|401|tenant|tenant",
            "GET /search|401|own|tenant",
            "GET /users/{name}/orders|401|own|own");

    @Autowired
    AccessMatrix matrix;

    @Autowired
    Shop shop;

    @BeforeEach
    void startSoundAndEmpty() {
        shop.mistake = Mistake.NONE;
        shop.clear();
        shop.received.clear();
    }

    /** Sends no flaws, as signing them would take most of the time. */
    private AccessMatrix only(String... areas) {
        AccessMatrix narrowed = matrix.exclude(AREAS.stream()
                .filter(area -> !List.of(areas).contains(area))
                .map(area -> area + "/**")
                .toArray(String[]::new));
        for (Flaw flaw : Flaw.values()) {
            narrowed = narrowed.excludeFlaw(flaw);
        }
        return narrowed;
    }

    private AccessMatrix customer(String... areas) {
        return only(areas).caller("customer", CUSTOMER);
    }

    private AccessMatrix withTenants(String... areas) {
        return customer(areas).caller("support", SUPPORT).tenantClaim("org");
    }

    private AccessMatrix withMembers(String... areas) {
        return customer(areas).eachUser(user -> shop.members.add(user.name()));
    }

    private void addMemberWithInvoices(AccessMatrix.User user) {
        shop.members.add(user.name());
        user.owns("/invoices/{id}", () -> shop.add("invoice", user.name(), "acme", Map.of("total", 12)));
    }

    private <T> T received(Class<T> type) {
        return shop.received.stream()
                .filter(type::isInstance)
                .map(type::cast)
                .findFirst()
                .orElseThrow();
    }

    @Test
    void aSoundShopKeepsEveryObjectToItsOwnerOrTenant() {
        assertThat(Run.observe(withTenants(OWNED)).rows()).containsExactlyElementsOf(SOUND);
    }

    @Test
    void aHookThatEmptiesTheDataChangesNoCell() {
        assertThat(Run.observe(withTenants(OWNED).beforeEach(shop::clear)).rows())
                .containsExactlyElementsOf(SOUND);
    }

    @ParameterizedTest
    @CsvSource({
        "READ_IGNORES_OWNER, /orders, GET /orders/{id}|401|any|any",
        "CHANGE_IGNORES_OWNER, /orders, PUT /orders/{id}|401|any|403",
        "CHANGE_IS_CHECKED_AFTERWARDS, /orders, PUT /orders/{id}|401|any|403",
        "DELETE_IGNORES_OWNER, /orders, DELETE /orders/{id}|401|any|403",
        "ACTION_IGNORES_OWNER, /orders, POST /orders/{id}/cancel|401|any|any",
        "LINE_IS_LOADED_BY_ID_ALONE, /orders, GET /orders/{orderId}/lines/{id}|401|any|any",
        "LIST_IGNORES_OWNER, /orders, GET /orders|401|any|any",
        "LIST_TRUSTS_OWNER_FILTER, /orders, GET /orders|401|any|any",
        "LIST_HAS_A_SWITCH_FOR_ALL, /orders, GET /orders|401|any|any",
        "ERROR_SHOWS_THE_OBJECT, /orders, GET /orders/{id}/receipt|401|any|any",
        "RATING_IS_CHECKED_AFTERWARDS, /orders, PUT /orders/{id}/rating|401|own|tenant",
        "SEARCH_IGNORES_OWNER, /search, GET /search|401|any|any",
        "FEED_IGNORES_OWNER, /feed, GET /feed|401|any|any",
        "PATH_NAME_IS_TRUSTED, /users, GET /users/{name}/orders|401|any|any",
        "PATH_TENANT_IS_TRUSTED, /orgs, GET /orgs/{org}/plan|401|any|any",
        "QUERY_NAME_IS_TRUSTED, /balance, GET /balance|401|any|any"
    })
    void aPlantedMistakeChangesItsRowAndNoOther(Mistake mistake, String area, String row) {
        shop.mistake = mistake;

        assertThat(Run.observe(withTenants("/orders", area)).rows())
                .filteredOn(seen -> !SOUND.contains(seen))
                .containsExactly(row);
    }

    @Test
    void aWriteThatReachesFurtherThanTheReadIsAFinding() {
        String finding = "DELETE /orders/{id} as customer is any, while GET /orders/{id} is own";
        assertThat(Run.observe(customer("/orders")).sarif()).doesNotContain("as customer is any");

        shop.mistake = Mistake.DELETE_IGNORES_OWNER;
        assertThat(Run.observe(customer("/orders")).sarif()).contains(finding);
    }

    @Test
    void aRefusalThatShowsTheObjectIsAccess() {
        shop.mistake = Mistake.REFUSAL_SHOWS_THE_OBJECT;

        assertThat(Run.observe(withTenants("/orders")).rows())
                .filteredOn(seen -> !SOUND.contains(seen))
                .containsExactly("GET /orders/{id}/receipt|401|own|any");
    }

    @Test
    void aReplyThatWasNotReadToItsEndIsNotOwn() {
        shop.mistake = Mistake.OBJECT_COMES_LATE_IN_THE_REPLY;

        assertThat(Run.observe(customer("/orders")).rows()).contains("GET /orders/{id}/receipt|401|allow");
    }

    @Test
    void supportThatCrossesTenantsReachesAny() {
        shop.mistake = Mistake.SUPPORT_IGNORES_TENANT;

        assertThat(Run.observe(withTenants("/orders", "/admin")).rows())
                .contains("GET /admin/orders|401|403|any", "GET /orders/{id}|401|own|any");
    }

    @Test
    void anIssuerWithTenantsNeedsNoTenantClaim() {
        AccessMatrix realms = only("/orders")
                .caller("customer", Caller.user("alice").scopes("buy").issuer("realms"))
                .caller("support", Caller.user("sam").roles("support").issuer("realms"));

        assertThat(Run.observe(realms).rows()).contains("GET /orders/{id}|401|own|tenant");
        shop.mistake = Mistake.SUPPORT_IGNORES_TENANT;
        assertThat(Run.observe(realms).rows()).contains("GET /orders/{id}|401|own|any");
    }

    @Test
    void aCallerWhoMakesNothingAndSeesNothingReachesOnlyItsOwn() {
        AccessMatrix browsing = customer("/orders").caller("browser", Caller.user("bea"));

        assertThat(Run.observe(browsing).rows()).contains("GET /orders|401|own|own", "GET /orders/{id}|401|own|own");
    }

    @Test
    void aListThatCannotBeReadToItsEndIsNotOwn() {
        shop.mistake = Mistake.LIST_IGNORES_OWNER;
        IntStream.range(0, 200).forEach(count -> shop.add("order", "olga", "acme", Map.of("note", "old")));

        assertThat(Run.observe(customer("/orders")).rows()).contains("GET /orders|401|allow");
    }

    @Test
    void aTwinWhomTheAppDoesNotKnowLeavesTheCellUntriedUntilTheHookAddsIt() {
        shop.members.add("alice");

        assertThat(Run.observe(customer("/wishes")).rows()).contains("GET /wishes/{id}|401|allow");
        assertThat(Run.observe(withMembers("/wishes").beforeEach(shop::clear)).rows())
                .contains("GET /wishes/{id}|401|any");
    }

    @Test
    void theHookSuppliesObjectsThatNoEndpointMakes() {
        AccessMatrix supplied = customer("/invoices").eachUser(this::addMemberWithInvoices);

        assertThat(Run.observe(withMembers("/invoices")).rows()).containsExactly("GET /invoices/{id}|401|allow");
        assertThat(Run.observe(supplied).rows()).containsExactly("GET /invoices/{id}|401|own");
        shop.mistake = Mistake.INVOICE_IGNORES_OWNER;
        assertThat(Run.observe(supplied).rows()).containsExactly("GET /invoices/{id}|401|any");
    }

    @Test
    void aMisspeltPathOrTenantClaimFailsTheRun() {
        assertThatThrownBy(() -> Run.observe(customer("/invoices").eachUser(user -> user.owns("/bills/{id}", () -> 1))))
                .hasMessageContaining("No endpoint that the matrix calls names an object at /bills/{id}");
        assertThatThrownBy(() -> Run.observe(customer("/orders").tenantClaim("organisation")))
                .hasMessageContaining("No caller has the tenant claim \"organisation\"");
    }

    @Test
    void anExcludedEndpointMakesNoObjects() {
        Run.observe(customer("/orders").exclude("POST /orders"));

        assertThat(shop.count("order")).isZero();
    }

    @Test
    void aBodyMeetsItsConstraintsInTheMappersSpellingAndNamesRealObjects() {
        assertThat(Run.observe(customer("/categories", "/products")).rows())
                .containsExactly(
                        "GET /categories|401|any",
                        "POST /categories|401|allow",
                        "DELETE /categories/{id}|401|any",
                        "POST /products|401|allow",
                        "GET /products/{id}|any|any");
        assertThat(received(Catalog.Product.class).stockCode()).matches("[A-Z]{3}-\\d{4}");
    }

    @Test
    void anObjectThatIsTooBareToUseIsMadeAgainWithItsOptionalParts() {
        Run.observe(customer("/baskets", "/categories"));

        assertThat(shop.received).contains("shipped");
    }

    @Test
    void everyKindOfInputIsFilledIn() {
        assertThat(Run.observe(customer("/inputs").exclude("/inputs/coupon")).rows())
                .hasSize(7)
                .allMatch(row -> row.endsWith("|401|allow"));
    }

    @Test
    void anOpenApiExampleIsUsedUnlessItNamesAHost() {
        Run.observe(customer("/inputs"));

        Catalog.Supplier supplier = received(Catalog.Supplier.class);
        assertThat(supplier.rule()).isEqualTo("grade==A");
        assertThat(supplier.toString()).doesNotContain("real-company");
        assertThat(List.of(
                        supplier.host(),
                        supplier.email(),
                        URI.create(supplier.webhookUrl()).getHost()))
                .allMatch(address -> address.endsWith(".invalid"));
    }

    @Test
    void anExampleNeedsOnlyWhatTheMatrixCannotKnow() {
        AccessMatrix helped = customer("/inputs")
                .example("POST /inputs/coupon", request -> request.json("{\"voucher\": \"SPRING\"}"));

        assertThat(Run.observe(customer("/inputs")).rows()).contains("POST /inputs/coupon|401|undecided");
        assertThat(Run.observe(helped).rows()).contains("POST /inputs/coupon|401|allow");
        assertThat(received(Catalog.Coupon.class).campaign()).contains("7");
    }

    @Test
    void aRefusalOfAMadeUpPasswordSaysNothingAboutTheCaller() {
        AccessMatrix helped =
                customer("/sessions").example("POST /sessions", request -> request.json("{\"password\": \"sesame\"}"));

        assertThat(Run.observe(customer("/sessions")).rows()).containsExactly("POST /sessions|undecided|undecided");
        assertThat(Run.observe(helped).rows()).containsExactly("POST /sessions|allow|allow");
    }

    @Test
    void aHandlersOwn400IsAllowOnlyWhereTheMatrixMadeUpASecret() {
        assertThat(Run.observe(customer("/activations")).rows())
                .containsExactly("GET /activations|401|allow", "GET /activations/report|401|undecided");
    }

    @Test
    void valuesRepeatFromRunToRunUnlessTheDataStillHoldsThem() {
        List<String> rows = Run.observe(customer("/categories")).rows();
        List<Object> first = List.copyOf(shop.received);
        startSoundAndEmpty();

        Run.observe(customer("/categories"));

        assertThat(shop.received).isNotEmpty().isEqualTo(first);
        assertThat(Run.observe(customer("/categories")).rows()).isEqualTo(rows);
    }

    @Test
    void aTableOfFormatOneGetsNoGeneratedRequests() {
        Run run = new Run(customer("/categories"), "categories.md");

        assertThat(run.failed.get("POST /categories as customer")).contains("undecided");
        assertThat(shop.received).isEmpty();
    }
}

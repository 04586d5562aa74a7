package dev.gatehouse.test.internal.matrix.shop;

import static dev.gatehouse.test.internal.matrix.shop.Shop.check;
import static dev.gatehouse.test.internal.matrix.shop.Shop.require;

import com.fasterxml.jackson.annotation.JsonFormat;
import com.fasterxml.jackson.annotation.JsonProperty;
import com.fasterxml.jackson.annotation.JsonSubTypes;
import com.fasterxml.jackson.annotation.JsonTypeInfo;
import dev.gatehouse.test.internal.matrix.shop.Shop.Person;
import dev.gatehouse.test.internal.matrix.shop.Shop.Row;
import jakarta.validation.Valid;
import jakarta.validation.constraints.AssertTrue;
import jakarta.validation.constraints.DecimalMax;
import jakarta.validation.constraints.DecimalMin;
import jakarta.validation.constraints.Email;
import jakarta.validation.constraints.Future;
import jakarta.validation.constraints.Min;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotEmpty;
import jakarta.validation.constraints.NotNull;
import jakarta.validation.constraints.Pattern;
import jakarta.validation.constraints.Size;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.math.BigDecimal;
import java.security.Principal;
import java.time.LocalDate;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.springframework.http.HttpStatus;
import org.springframework.http.MediaType;
import org.springframework.web.bind.annotation.CookieValue;
import org.springframework.web.bind.annotation.DeleteMapping;
import org.springframework.web.bind.annotation.GetMapping;
import org.springframework.web.bind.annotation.PathVariable;
import org.springframework.web.bind.annotation.PostMapping;
import org.springframework.web.bind.annotation.RequestBody;
import org.springframework.web.bind.annotation.RequestHeader;
import org.springframework.web.bind.annotation.RequestParam;
import org.springframework.web.bind.annotation.RestController;
import org.springframework.web.server.ResponseStatusException;

/** Handlers that answer 400 or 500 to all but a well-made request. */
@RestController
public class Catalog {
    /** Stands for OpenAPI's annotation, which the matrix knows by its name. */
    @Retention(RetentionPolicy.RUNTIME)
    @interface Schema {
        String example();
    }

    enum Unit {
        @JsonProperty("kg")
        KILOGRAM
    }

    @JsonTypeInfo(use = JsonTypeInfo.Id.NAME, property = "kind")
    @JsonSubTypes(@JsonSubTypes.Type(value = Box.class, name = "box"))
    interface Packing {}

    record Box(@Min(5) int widthInCm) implements Packing {}

    record Category(Long id, @NotBlank String name) {}

    public record Product(
            @NotNull @Pattern(regexp = "[A-Z]{3}-\\d{4}") String stockCode,
            @NotNull @Size(min = 20, max = 30) String longTitle,

            @NotNull @DecimalMin(value = "0.1", inclusive = false) @DecimalMax("0.5")
            BigDecimal discount,

            @NotNull @Future @JsonFormat(pattern = "dd.MM.yyyy")
            LocalDate soldFrom,

            @NotNull Unit unit,
            @NotNull @Valid Packing packing,
            @NotEmpty List<@Email String> watchers,
            @AssertTrue boolean termsAccepted,

            @JsonProperty(access = JsonProperty.Access.WRITE_ONLY) @NotBlank
            String secret,

            @NotNull Long categoryId,
            @NotNull @Valid Category alsoIn) {}

    public record Supplier(
            @Schema(example = "grade==A") String rule,

            @Schema(example = "https://real-company.com/hook")
            String target,

            @Schema(example = "boss@real-company.com") String contact,
            String webhookUrl,
            String host,
            String email) {}

    /** Has no constraints, and its handler checks by hand. */
    record Review(String text, Integer stars) {}

    public record Coupon(
            @NotBlank @Pattern(regexp = "(?=.*7)\\w+") String campaign,
            @NotBlank String password,
            @NotBlank String voucher) {}

    record Basket(List<Long> categoryIds) {}

    record Signup(@NotBlank @Email String email, @Min(18) int age) {}

    record Credentials(String username, String password) {}

    private final Shop shop;

    Catalog(Shop shop) {
        this.shop = shop;
    }

    /** Gives no id, which only the list has. */
    @PostMapping("/categories")
    void addCategory(@Valid @RequestBody Category category, Principal caller) {
        check(category.id() == null, HttpStatus.BAD_REQUEST);
        check(shop.all("category").noneMatch(row -> row.fields().containsValue(category.name())), HttpStatus.CONFLICT);
        shop.received.add(category.name());
        shop.add("category", Person.of(caller), Map.of("name", category.name()));
    }

    @GetMapping("/categories")
    List<Map<String, Object>> categories() {
        return shop.all("category").map(Row::view).toList();
    }

    @DeleteMapping("/categories/{id}")
    void removeCategory(@PathVariable long id) {
        shop.remove(require(shop.all("category"), id));
    }

    @PostMapping("/products")
    Map<String, Object> addProduct(@Valid @RequestBody Product product, Principal caller) {
        check(
                shop.all("category")
                                .filter(row -> row.id() == product.categoryId()
                                        || row.id() == product.alsoIn().id())
                                .count()
                        == 2,
                HttpStatus.BAD_REQUEST);
        shop.received.add(product);
        return Map.of(
                "data",
                shop.add("product", Person.of(caller), Map.of("title", product.longTitle()))
                        .view());
    }

    @GetMapping("/products/{id}")
    Map<String, Object> product(@PathVariable long id) {
        return require(shop.all("product"), id).view();
    }

    /** Takes a basket with no categories, which cannot be shipped. */
    @PostMapping("/baskets")
    Map<String, Object> addBasket(@RequestBody Basket basket, Principal caller) {
        List<Long> categories = Objects.requireNonNullElse(basket.categoryIds(), List.of());
        categories.forEach(id -> require(shop.all("category"), id));
        return shop.add("basket", Person.of(caller), Map.of("size", categories.size()))
                .view();
    }

    @PostMapping("/baskets/{id}/ship")
    void ship(@PathVariable long id) {
        Row basket = require(shop.all("basket"), id);
        check(!basket.fields().get("size").equals(0), HttpStatus.UNPROCESSABLE_CONTENT);
        shop.received.add("shipped");
    }

    @PostMapping("/inputs/supplier")
    void supplier(@RequestBody Supplier supplier) {
        shop.received.add(supplier);
    }

    @PostMapping("/inputs/review")
    void review(@RequestBody Review review) {
        shop.received.add(review.stars().toString());
    }

    @PostMapping("/inputs/coupon")
    void coupon(@Valid @RequestBody Coupon coupon) {
        if (!coupon.voucher().equals("SPRING")) {
            throw new ResponseStatusException(HttpStatus.INTERNAL_SERVER_ERROR);
        }
        shop.received.add(coupon);
    }

    @PostMapping(path = "/inputs/form", consumes = MediaType.APPLICATION_FORM_URLENCODED_VALUE)
    void form(@Valid Signup signup) {
        shop.received.add(signup);
    }

    @GetMapping("/inputs/parameters/{code:[a-c]{2}_\\d\\d}")
    void parameters(
            @PathVariable String code,
            @RequestParam @Min(50) int limit,
            @RequestParam LocalDate day,
            @RequestParam List<UUID> batches,
            @RequestHeader("X-Request-Id") UUID request,
            @CookieValue String theme) {
        shop.received.add(code);
    }

    @PostMapping("/inputs/text")
    void text(@RequestBody @Email String address) {
        shop.received.add(address);
    }

    @GetMapping("/activations")
    void activate(@RequestParam String key) {
        check(key.equals("sesame"), HttpStatus.BAD_REQUEST);
    }

    /** The 400 may be a refusal in disguise. */
    @GetMapping("/activations/report")
    void report(@RequestParam String title) {
        check(title.equals("sesame"), HttpStatus.BAD_REQUEST);
    }

    @PostMapping("/sessions")
    void signIn(@RequestBody Credentials credentials) {
        check("sesame".equals(credentials.password()), HttpStatus.UNAUTHORIZED);
    }
}

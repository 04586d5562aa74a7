package dev.gatehouse.test.internal.matrix;

import dev.gatehouse.test.internal.matrix.shop.ReactiveShop;
import dev.gatehouse.test.internal.matrix.shop.ServletShop;
import org.junit.jupiter.api.Nested;
import org.springframework.boot.test.context.SpringBootTest;

class ShopTest {
    @Nested
    @SpringBootTest(classes = ServletShop.class)
    class OnServlet extends ShopContract {}

    @Nested
    @SpringBootTest(classes = ReactiveShop.class, properties = "spring.main.web-application-type=reactive")
    class OnWebFlux extends ShopContract {}
}

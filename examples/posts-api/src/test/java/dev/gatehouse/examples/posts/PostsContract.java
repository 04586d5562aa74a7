package dev.gatehouse.examples.posts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.springframework.http.MediaType.APPLICATION_JSON;

import dev.gatehouse.issuer.Caller;
import dev.gatehouse.test.Tokens;
import dev.gatehouse.test.WithJwt;
import java.net.URI;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.stream.IntStream;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.springframework.beans.factory.annotation.Autowired;
import org.springframework.boot.resttestclient.autoconfigure.AutoConfigureRestTestClient;
import org.springframework.boot.test.context.SpringBootTest;
import org.springframework.boot.test.context.SpringBootTest.WebEnvironment;
import org.springframework.jdbc.core.JdbcTemplate;
import org.springframework.test.web.servlet.client.RestTestClient;
import org.springframework.test.web.servlet.client.RestTestClient.ResponseSpec;

/** The whole app on a real port. Each subclass runs these tests on one database. */
@SpringBootTest(webEnvironment = WebEnvironment.RANDOM_PORT)
@AutoConfigureRestTestClient
abstract class PostsContract {
    private static final Caller ALICE = Caller.user("alice").scopes("write:posts");

    @Autowired
    RestTestClient client;

    @Autowired
    Tokens tokens;

    @Autowired
    PostRepository repository;

    @BeforeEach
    void startEmpty() {
        repository.deleteAllInBatch();
    }

    ResponseSpec post(Caller caller, Object body) {
        return client.post()
                .uri("/posts")
                .headers(tokens.bearer(caller))
                .contentType(APPLICATION_JSON)
                .body(body)
                .exchange();
    }

    private URI create(Caller caller, String title) {
        return post(caller, new NewPost(title, "Text"))
                .expectStatus()
                .isCreated()
                .returnResult(PostView.class)
                .getResponseHeaders()
                .getLocation();
    }

    private ResponseSpec put(Caller caller, URI post, PostEdit edit) {
        return client.put().uri(post).headers(tokens.bearer(caller)).body(edit).exchange();
    }

    private PostView read(URI post) {
        return client.get().uri(post).exchange().returnResult(PostView.class).getResponseBody();
    }

    @Test
    void aDraftIsHiddenFromItsAuthorsNamesakeAtAnotherIssuer() {
        URI draft = client.post()
                .uri("/drafts")
                .headers(tokens.bearer(ALICE))
                .body(new NewPost("Plan", "Text"))
                .exchange()
                .expectStatus()
                .isCreated()
                .returnResult(DraftView.class)
                .getResponseHeaders()
                .getLocation();

        client.get()
                .uri(draft)
                .headers(tokens.bearer(ALICE))
                .exchange()
                .expectStatus()
                .isOk();
        client.get()
                .uri(draft)
                .headers(tokens.bearer(ALICE.issuer("partner")))
                .exchange()
                .expectStatus()
                .isNotFound();
    }

    @Test
    void aDatabaseOfVersionOneKeepsItsPostsAndGainsDrafts(@Autowired DataSource database) {
        JdbcTemplate jdbc = new JdbcTemplate(database);
        Flyway.configure()
                .dataSource(database)
                .schemas("old")
                .target("1")
                .load()
                .migrate();
        jdbc.update("insert into \"old\".post values (7, 3, 'Hello', 'World', 'staff', 'alice', 'staff', 'bob')");
        List<Map<String, Object>> before = jdbc.queryForList("select * from \"old\".post");

        Flyway.configure().dataSource(database).schemas("old").load().migrate();

        assertThat(jdbc.queryForList("select * from \"old\".post")).hasSize(1).isEqualTo(before);
        assertThat(jdbc.queryForList("select * from \"old\".draft")).isEmpty();
    }

    @Test
    void anyoneReadsANewPostAtItsLocation() {
        String title = "Grüße 🏰 <b>'; drop table post; --";

        assertThat(read(create(ALICE, title)).title()).isEqualTo(title);
    }

    @Test
    void twoIssuersAlicesAreToldApart() {
        URI post = create(ALICE, "Draft");

        put(ALICE.issuer("partner"), post, new PostEdit("Final", "Text", 0L))
                .expectBody()
                .json("{\"title\": \"Final\", \"version\": 1}");

        assertThat(read(post).createdBy()).isEqualTo(new Author("https://login.example", "alice"));
        assertThat(read(post).changedBy()).isEqualTo(new Author("partner.example", "alice"));
    }

    @Test
    void aMachineWithNoSubjectIsRecordedByItsClientId() {
        URI post = create(Caller.client("batch").scopes("write:posts").withoutClaim("sub"), "Digest");

        assertThat(read(post).createdBy().subject()).isEqualTo("batch");
    }

    @Test
    void anEditOfAnOldVersionIsRefused() {
        URI post = create(ALICE, "Draft");
        put(ALICE, post, new PostEdit("First", "Text", 0L)).expectStatus().isOk();

        put(ALICE, post, new PostEdit("Second", "Text", 0L)).expectStatus().isEqualTo(409);

        assertThat(read(post).title()).isEqualTo("First");
    }

    @Test
    void ofEightEditsAtOnceOneWins() throws InterruptedException {
        URI post = create(ALICE, "Draft");
        List<Callable<Integer>> edits = IntStream.range(0, 8)
                .<Callable<Integer>>mapToObj(i -> () -> put(ALICE, post, new PostEdit("Edit " + i, "Text", 0L))
                        .returnResult(String.class)
                        .getStatus()
                        .value())
                .toList();
        ExecutorService editors = Executors.newFixedThreadPool(edits.size());

        List<Future<Integer>> statuses = editors.invokeAll(edits);
        editors.shutdown();

        assertThat(statuses).extracting(Future::get).containsOnly(200, 409).containsOnlyOnce(200);
        assertThat(read(post).version()).isEqualTo(1);
    }

    @Test
    @WithJwt(subject = "dana", scopes = "delete:posts")
    void aDeletedPostIsGone() {
        URI post = create(ALICE, "Spam");

        client.delete().uri(post).exchange().expectStatus().isNoContent();

        client.get().uri(post).exchange().expectStatus().isNotFound();
        client.delete().uri(post).exchange().expectStatus().isNotFound();
    }

    @Test
    void pagesRunFromNewestToOldest() {
        IntStream.rangeClosed(1, 5).forEach(i -> create(ALICE, "Post " + i));

        PostPage page = client.get()
                .uri("/posts?page=1&size=2")
                .exchange()
                .returnResult(PostPage.class)
                .getResponseBody();

        assertThat(page.posts()).extracting(PostView::title).containsExactly("Post 3", "Post 2");
        assertThat(page.total()).isEqualTo(5);
    }

    @ParameterizedTest
    @CsvSource({"page=1000000&size=100, 200", "page=1000001, 400", "page=-1, 400", "size=101, 400", "size=0, 400"})
    void pagingIsBounded(String query, int status) {
        client.get().uri("/posts?" + query).exchange().expectStatus().isEqualTo(status);
    }

    @Test
    void theLongestPostFitsTheDatabase() {
        post(ALICE, new NewPost("é".repeat(200), "é".repeat(10_000)))
                .expectStatus()
                .isCreated();
    }

    @Test
    void anInvalidPostIsRefusedByFieldName() {
        expectInvalid(post(ALICE, new NewPost("x".repeat(201), "x".repeat(10_001))), "content ", "title ");
        expectInvalid(post(ALICE, Map.of("title", " ")), "content ", "title ");
        expectInvalid(post(ALICE, "{\"title\": \"a\\u0000\", \"content\": \"\\ud83c\"}"), "content ", "title ");
        assertThat(repository.count()).isZero();

        expectInvalid(put(ALICE, create(ALICE, "Draft"), new PostEdit("Final", "Text", null)), "version ");
        expectInvalid(client.get().uri("/posts?size=101").exchange(), "size ");
    }

    private static void expectInvalid(ResponseSpec response, String... fields) {
        response.expectStatus()
                .isBadRequest()
                .expectBody()
                .jsonPath("detail")
                .value(String.class, detail -> assertThat(detail).contains(fields));
    }
}

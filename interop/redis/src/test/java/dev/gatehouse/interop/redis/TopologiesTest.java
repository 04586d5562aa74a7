package dev.gatehouse.interop.redis;

import static org.assertj.core.api.Assertions.assertThat;

import dev.gatehouse.issuer.Caller;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** The store on Redis as it is run in production. Every replica fails closed. */
class TopologiesTest {
    private static final String QUICK_SYNC = "repl-diskless-sync-delay 0";

    private final List<RedisProcess> servers = new ArrayList<>();
    private final String alice = Api.ISSUER.issue(Caller.user("alice"));
    private final String bob = Api.ISSUER.issue(Caller.user("bob"));
    private final String carol = Api.ISSUER.issue(Caller.user("carol"));

    private RedisProcess start(String program, String... settings) throws IOException {
        RedisProcess server = new RedisProcess(program, settings);
        servers.add(server);
        return server;
    }

    @AfterEach
    void stop() {
        servers.forEach(RedisProcess::close);
    }

    private void survivesAHungMaster(RedisProcess master, String... properties) throws Exception {
        try (Api first = new Api(properties);
                Api second = new Api(properties)) {
            first.revoke("subject", "alice");
            second.comesToRefuse(alice);
            second.takesAProofOnce();

            master.hang();

            second.revoke("subject", "bob");
            first.comesToRefuse(bob);
            first.comesToAccept(carol);
            try (Api later = new Api(properties)) {
                later.comesToRefuse(alice);
            }
        }
    }

    @Test
    void sentinelPromotesAReplicaWhenTheMasterHangs() throws Exception {
        RedisProcess master = start("redis-server", QUICK_SYNC);
        start("redis-server", "replicaof 127.0.0.1 " + master.port).awaitReply("master_link_status:up", "INFO");
        RedisProcess sentinel = start(
                "redis-sentinel",
                "sentinel monitor main 127.0.0.1 " + master.port + " 1",
                "sentinel down-after-milliseconds main 3000");
        sentinel.awaitReply("master-link-status\nok", "SENTINEL REPLICAS main");

        survivesAHungMaster(
                master,
                "spring.data.redis.sentinel.master=main",
                "spring.data.redis.sentinel.nodes=" + sentinel.address());
    }

    @Test
    void aClusterPromotesAReplicaWhenAMasterHangs() throws Exception {
        for (int node = 0; node < 6; node++) {
            start(
                    "redis-server",
                    QUICK_SYNC,
                    "cluster-enabled yes",
                    "cluster-port " + RedisProcess.freePort(),
                    "cluster-node-timeout 3000");
        }
        String nodes = servers.stream().map(RedisProcess::address).collect(Collectors.joining(","));
        assertThat(servers.get(0)
                        .cli("--cluster create " + nodes.replace(',', ' ') + " --cluster-replicas 1 --cluster-yes"))
                .contains("All 16384 slots covered");
        servers.forEach(node -> node.awaitReply("cluster_state:ok", "CLUSTER INFO"));
        servers.subList(3, 6).forEach(node -> node.awaitReply("master_link_status:up", "INFO"));
        RedisProcess owner = null;
        for (RedisProcess node : servers) {
            owner = node.cli("EXISTS {revocations}").equals("0") ? node : owner;
        }

        survivesAHungMaster(owner, "spring.data.redis.cluster.nodes=" + nodes, "spring.data.redis.timeout=2s");
    }

    @Test
    void aDemotedNodeIsReadUntilItsMasterFallsSilent() throws Exception {
        RedisProcess master = start("redis-server", QUICK_SYNC);
        RedisProcess demoted = start("redis-server");
        try (Api onMaster = new Api("spring.data.redis.host=127.0.0.1", "spring.data.redis.port=" + master.port);
                Api onDemoted = new Api("spring.data.redis.host=127.0.0.1", "spring.data.redis.port=" + demoted.port)) {
            onDemoted.revoke("subject", "alice");
            demoted.cli("REPLICAOF 127.0.0.1 " + master.port);
            onMaster.revoke("subject", "bob");
            onDemoted.comesToRefuse(bob);
            onDemoted.comesToRefuse(alice);
            onDemoted.comesToAccept(carol);

            master.hang();
            onDemoted.comesToFailClosed(carol);
            assertThat(demoted.cli("INFO")).contains("master_link_status:up");
        }
    }

    @Test
    void theAclOfTheManualIsEnough() throws Exception {
        String rule = Files.readAllLines(Path.of("../../docs/operations.md")).stream()
                .filter(line -> line.startsWith("ACL SETUSER "))
                .findFirst()
                .orElseThrow();
        RedisProcess redis = start("redis-server");
        assertThat(redis.cli(rule)).isEqualTo("OK");

        try (Api api = new Api(
                "spring.data.redis.host=127.0.0.1",
                "spring.data.redis.port=" + redis.port,
                "spring.data.redis.database=1",
                "spring.data.redis.username=orders-api",
                "spring.data.redis.password=PASSWORD",
                "gatehouse.revocation.key-prefix=orders:")) {
            api.revoke("subject", "alice");
            api.comesToRefuse(alice);
            api.takesAProofOnce();
        }
        assertThat(redis.cli("-n 1 ZCARD orders:gatehouse:v1:{revocations}:log"))
                .isEqualTo("1");
        assertThat(redis.cli("ACL LOG")).isEmpty();
    }
}

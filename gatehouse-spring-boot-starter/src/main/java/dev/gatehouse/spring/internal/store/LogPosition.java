package dev.gatehouse.spring.internal.store;

import dev.gatehouse.core.internal.revocation.Revocation;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;

/**
 * How far a replica has read, as the last lines that it read.
 *
 * <p>When Redis loses data in a failover or a restore, it loses the newest writes. So if it still has a line, it has all
 * that came before that line too, and only what was read after it is in doubt.
 */
final class LogPosition {
    private static final int REMEMBERED_LINES = 1024;

    private final List<RedisLog.Line> recent = new ArrayList<>();

    /** Returns the newest line, and then older ones at doubling distances. */
    List<RedisLog.Line> bookmarks() {
        List<RedisLog.Line> bookmarks = new ArrayList<>();
        for (int back = 1; back <= recent.size(); back *= 2) {
            bookmarks.add(recent.get(recent.size() - back));
        }
        return bookmarks;
    }

    /** Goes back to this bookmark, and returns the lines that were read after it. */
    List<RedisLog.Line> rewindTo(RedisLog.Line bookmark) {
        List<RedisLog.Line> later = recent.subList(recent.lastIndexOf(bookmark) + 1, recent.size());
        List<RedisLog.Line> dropped = List.copyOf(later);
        later.clear();
        return dropped;
    }

    void rewindToStart() {
        recent.clear();
    }

    /** Returns whether that moved the position. */
    boolean advanceOver(List<RedisLog.Line> lines) {
        List<RedisLog.Line> numbered =
                lines.stream().filter(RedisLog.Line::numbered).toList();
        forgetThoseReplacedBy(numbered);
        boolean moved = recent.addAll(numbered);
        recent.subList(0, Math.max(0, recent.size() - REMEMBERED_LINES)).clear();
        return moved;
    }

    /** Redis has dropped them, so they would only crowd out the lines that can serve as bookmarks. */
    private void forgetThoseReplacedBy(List<RedisLog.Line> lines) {
        Map<Revocation.Target, Long> latest = lines.stream()
                .map(RedisLog.Line::revocation)
                .filter(Objects::nonNull)
                .collect(Collectors.toMap(Revocation::target, Revocation::at, Math::max));
        recent.removeIf(line -> {
            Revocation earlier = line.revocation();
            return earlier != null && earlier.at() < latest.getOrDefault(earlier.target(), Long.MIN_VALUE);
        });
    }
}

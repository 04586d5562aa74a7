package dev.gatehouse.checks;

import com.tngtech.archunit.core.domain.JavaClass;
import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Collectors;

/** Finds the groups of classes in which each needs every other. A nested class counts as the class around it. */
final class ClassCircles {
    private ClassCircles() {}

    static Set<Set<String>> among(Collection<JavaClass> classes) {
        Map<String, Set<String>> uses = new HashMap<>();
        for (JavaClass type : classes) {
            type.getDirectDependenciesFromSelf()
                    .forEach(use -> uses.computeIfAbsent(outermost(type).getName(), name -> new HashSet<>())
                            .add(outermost(use.getTargetClass()).getName()));
        }
        Map<String, Set<String>> reached =
                uses.keySet().stream().collect(Collectors.toMap(name -> name, name -> reachedFrom(name, uses)));
        return reached.keySet().stream()
                .<Set<String>>map(name -> reached.get(name).stream()
                        .filter(other -> reached.get(other).contains(name))
                        .collect(Collectors.toCollection(TreeSet::new)))
                .filter(circle -> circle.size() > 1)
                .collect(Collectors.toSet());
    }

    private static Set<String> reachedFrom(String start, Map<String, Set<String>> uses) {
        Set<String> reached = new HashSet<>();
        Deque<String> open = new ArrayDeque<>(Set.of(start));
        while (!open.isEmpty()) {
            String next = open.pop();
            if (uses.containsKey(next) && reached.add(next)) {
                open.addAll(uses.get(next));
            }
        }
        return reached;
    }

    static JavaClass outermost(JavaClass type) {
        return type.getEnclosingClass().map(ClassCircles::outermost).orElse(type);
    }
}

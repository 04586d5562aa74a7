package dev.gatehouse.test.internal.issuers;

import dev.gatehouse.test.internal.support.ObjectGraph;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.springframework.boot.context.properties.bind.Bindable;
import org.springframework.boot.context.properties.bind.Binder;
import org.springframework.boot.context.properties.source.ConfigurationPropertyName;
import org.springframework.boot.context.properties.source.ConfigurationPropertySource;
import org.springframework.boot.context.properties.source.ConfigurationPropertySources;
import org.springframework.boot.context.properties.source.IterableConfigurationPropertySource;
import org.springframework.context.ConfigurableApplicationContext;
import org.springframework.core.annotation.MergedAnnotation;
import org.springframework.core.annotation.MergedAnnotations;
import org.springframework.core.env.Environment;
import org.springframework.util.ClassUtils;
import org.springframework.util.ReflectionUtils;
import org.springframework.util.function.SingletonSupplier;

/**
 * Spells roles for an app that adds no prefix to its role claim. Such an app's issuer writes either {@code ROLE_admin}
 * or {@code admin}, and only the app's rules show which.
 */
public final class RolePrefix {
    public static final String ROLE = "ROLE_";

    private static final Pattern CHECK = Pattern.compile("has(?:Any|All)?(Role|Authorit)\\w*\\(([^)]*)\\)");
    private static final Pattern ROUTE_RULE = Pattern.compile("gatehouse\\.route.*\\.(roles|authorities)(\\[\\d+])?");
    private static final Pattern QUOTED = Pattern.compile("['\"]([^'\"]+)['\"]");

    private final SingletonSupplier<Set<String>> demanded;

    RolePrefix(ConfigurableApplicationContext context) {
        demanded = SingletonSupplier.of(() -> demandedAuthorities(context));
    }

    /**
     * Returns the roles as the app's rules name them.
     *
     * @param likeOthers whether a role that no rule names gets the prefix where other roles have it
     */
    public List<String> spell(List<String> roles, boolean likeOthers) {
        Set<String> known = demanded.obtain();
        boolean byDefault =
                likeOthers && known.stream().anyMatch(name -> name.startsWith(ROLE) && name.length() > ROLE.length());
        return roles.stream()
                .map(role ->
                        !role.startsWith(ROLE) && !known.contains(role) && (byDefault || known.contains(ROLE + role))
                                ? ROLE + role
                                : role)
                .toList();
    }

    public static List<String> prefixed(List<String> roles) {
        return roles.stream()
                .map(role -> role.startsWith(ROLE) ? role : ROLE + role)
                .toList();
    }

    private static Set<String> demandedAuthorities(ConfigurableApplicationContext context) {
        Set<String> found = new HashSet<>();
        Set<Class<?>> types = new HashSet<>();
        List<Object> rules = new ArrayList<>();
        for (String name : context.getBeanDefinitionNames()) {
            Class<?> type = context.getType(name, false);
            if (type != null && ObjectGraph.isAppClass(type)) {
                types.add(ClassUtils.getUserClass(type));
                types.addAll(ClassUtils.getAllInterfacesForClassAsSet(type));
            }
            Object bean = context.getBeanFactory().getSingleton(name);
            if (bean != null && bean.getClass().getSimpleName().matches(".*Security(Web)?FilterChain")) {
                rules.add(bean);
            }
        }
        ObjectGraph.from(rules).objects().stream()
                .filter(object -> object.getClass().getSimpleName().matches("Authorit.*AuthorizationManager"))
                .forEach(rule -> found.addAll(ObjectGraph.from(List.of(rule)).texts()));
        readRoutes(context.getEnvironment(), found);
        for (Class<?> type : types) {
            Stream.concat(Stream.of(type), methodsOf(type))
                    .flatMap(element -> MergedAnnotations.from(element).stream())
                    .forEach(annotation -> read(annotation, found));
        }
        return found;
    }

    /** The starter's routes are rules too. */
    private static void readRoutes(Environment environment, Set<String> found) {
        for (ConfigurationPropertySource source : ConfigurationPropertySources.get(environment)) {
            if (source instanceof IterableConfigurationPropertySource listed) {
                for (ConfigurationPropertyName key : listed) {
                    Matcher rule = ROUTE_RULE.matcher(key.toString());
                    if (rule.matches()) {
                        String prefix = rule.group(1).equals("roles") ? ROLE : "";
                        Binder.get(environment)
                                .bind(key, Bindable.listOf(String.class))
                                .orElse(List.of())
                                .forEach(name -> found.add(prefix + name));
                    }
                }
            }
        }
    }

    private static Stream<Method> methodsOf(Class<?> type) {
        try {
            return Stream.of(ReflectionUtils.getAllDeclaredMethods(type));
        } catch (IllegalStateException needsAMissingClass) {
            return Stream.of();
        }
    }

    private static void read(MergedAnnotation<?> annotation, Set<String> found) {
        switch (annotation.getType().getSimpleName()) {
            case "Secured" -> found.addAll(List.of(annotation.getStringArray("value")));
            case "RolesAllowed" ->
                Stream.of(annotation.getStringArray("value")).forEach(role -> found.add(ROLE + role));
            case "PreAuthorize", "PostAuthorize" ->
                CHECK.matcher(annotation.getString("value"))
                        .results()
                        .forEach(check -> QUOTED.matcher(check.group(2))
                                .results()
                                .forEach(name ->
                                        found.add((check.group(1).equals("Role") ? ROLE : "") + name.group(1))));
            default -> {}
        }
    }
}

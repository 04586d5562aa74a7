package dev.gatehouse.checks;

import static com.tngtech.archunit.core.domain.JavaClass.Predicates.resideInAnyPackage;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.classes;
import static com.tngtech.archunit.lang.syntax.ArchRuleDefinition.noClasses;
import static com.tngtech.archunit.library.dependencies.SlicesRuleDefinition.slices;
import static org.assertj.core.api.Assertions.assertThat;

import com.tngtech.archunit.core.domain.JavaClass;
import com.tngtech.archunit.core.domain.JavaClasses;
import com.tngtech.archunit.core.domain.JavaMember;
import com.tngtech.archunit.core.domain.JavaModifier;
import com.tngtech.archunit.core.importer.ClassFileImporter;
import com.tngtech.archunit.core.importer.ImportOption;
import com.tngtech.archunit.library.dependencies.SliceAssignment;
import com.tngtech.archunit.library.dependencies.SliceIdentifier;
import dev.gatehouse.core.RefusalCode;
import dev.gatehouse.spring.internal.testsupport.IssuerOverride;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.NullMarked;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class ArchitectureTest {
    private static final JavaClasses PRODUCT = new ClassFileImporter()
            .withImportOption(new ImportOption.DoNotIncludeTests())
            // A library that the kit's jar contains.
            .withImportOption(location -> !location.contains("/internal/shaded/"))
            .importPackages("dev.gatehouse");

    private static String[] packages(String names) {
        return Arrays.stream(names.split(" +", -1))
                .map(name -> name.replace("~", "dev.gatehouse.") + "..")
                .toArray(String[]::new);
    }

    @ParameterizedTest
    @CsvSource({
        "~core, com.nimbusds.jose com.github.benmanes.caffeine",
        "~issuer, com.nimbusds.jose com.nimbusds.jwt com.sun.net.httpserver org.bouncycastle.crypto",
        "~cli, ~issuer com.nimbusds picocli org.yaml org.snakeyaml",
        "~okhttp, okhttp3 okio com.squareup.moshi com.google.gson kotlin",
        "~spring, ~core org.springframework com.nimbusds.jose jakarta.servlet reactor org.reactivestreams io.micrometer io.lettuce org.apache.commons.logging org.springdoc io.swagger"
    })
    void aModuleUsesOnlyWhatItMay(String module, String allowed) {
        classes()
                .that()
                .resideInAnyPackage(packages(module))
                .should()
                .onlyDependOnClassesThat()
                .resideInAnyPackage(packages(module + " " + allowed + " java javax org.jspecify"))
                .check(PRODUCT);
    }

    @ParameterizedTest
    @CsvSource({
        "jakarta.servlet, ~spring.internal.servlet",
        "reactor, ~spring.internal.reactive ~spring.internal.autoconfigure",
        "org.springframework.data io.lettuce, ~spring.internal.store ~spring.internal.autoconfigure",
        "org.springdoc io.swagger, ~spring.internal.openapi",
        "io.micrometer.core org.springframework.boot.health org.springframework.boot.actuate, ~spring.internal.actuator"
    })
    void anOptionalLibraryStaysInItsPackage(String library, String home) {
        noClasses()
                .that()
                .resideInAnyPackage(packages("~spring"))
                .and()
                .resideOutsideOfPackages(packages(home))
                .should()
                .dependOnClassesThat()
                .resideInAnyPackage(packages(library))
                .check(PRODUCT);
    }

    @Test
    void theAdaptersOnlyTranslate() {
        noClasses()
                .that()
                .resideInAnyPackage(packages("~spring.internal.servlet ~spring.internal.reactive"))
                .should()
                .dependOnClassesThat(resideInAnyPackage(packages("~core.internal"))
                        .or(JavaClass.Predicates.equivalentTo(RefusalCode.class)))
                .check(PRODUCT);
    }

    /** Layers are listed top first. Packages of one layer are joined by a plus, and may not use each other in a circle. */
    @ParameterizedTest
    @CsvSource({
        "issuer, server endpoint grant token key config realm http",
        "test, wiring matrix web+callers authentication issuers run support"
    })
    void aLayerUsesOnlyThoseBelowIt(String module, String layers) {
        String internal = "~" + module + ".internal.";
        List<String> above = new ArrayList<>();
        for (String layer : layers.split(" ", -1)) {
            String names = internal + layer.replace("+", " " + internal);
            if (!above.isEmpty()) {
                noClasses()
                        .that()
                        .resideInAnyPackage(packages(names))
                        .should()
                        .dependOnClassesThat()
                        .resideInAnyPackage(packages(String.join(" ", above)))
                        .allowEmptyShould(true)
                        .check(PRODUCT);
            }
            above.add(names);
        }
        classes()
                .that()
                .resideInAPackage("dev.gatehouse." + module + ".internal.*..")
                .should()
                .resideInAnyPackage(packages(String.join(" ", above)))
                .because("every package belongs to a layer")
                .check(PRODUCT);
    }

    @Test
    void internalPackagesFormNoCircle() {
        slices().assignedFrom(new SliceAssignment() {
                    @Override
                    public SliceIdentifier getIdentifierOf(JavaClass type) {
                        String name = type.getPackageName();
                        return name.matches("dev\\.gatehouse\\.\\w+\\.internal.*")
                                ? SliceIdentifier.of(name)
                                : SliceIdentifier.ignore();
                    }

                    @Override
                    public String getDescription() {
                        return "internal packages";
                    }
                })
                .should()
                .beFreeOfCycles()
                .check(PRODUCT);
    }

    @Test
    void noMoreThanEightHiddenClassesFormACircle() {
        List<JavaClass> hidden = PRODUCT.stream()
                .filter(type -> !isOffered(ClassCircles.outermost(type)))
                .toList();
        assertThat(ClassCircles.among(hidden))
                .allSatisfy(circle -> assertThat(circle).hasSizeLessThanOrEqualTo(8));
    }

    @Test
    void aCircleOfClassesIsFound() {
        JavaClasses twoThatNeedEachOther = new ClassFileImporter().importClasses(String.class, StringBuilder.class);
        assertThat(ClassCircles.among(twoThatNeedEachOther))
                .containsExactly(Set.of("java.lang.String", "java.lang.StringBuilder"));
    }

    @Test
    void noTwoClassesShareAName() {
        assertThat(PRODUCT.stream()
                        .filter(JavaClass::isTopLevelClass)
                        .map(JavaClass::getSimpleName)
                        .filter(name -> !name.equals("package-info")))
                .doesNotHaveDuplicates();
    }

    @Test
    void nothingOnAnAppsClassPathMintsTokensOrStandsInForAnIssuer() {
        noClasses()
                .that()
                .resideInAnyPackage(packages("~core ~spring"))
                .should()
                .implement(IssuerOverride.class)
                .orShould()
                .dependOnClassesThat()
                .haveNameMatching("com\\.nimbusds\\..*(Signer|Encrypter|Generator)")
                .check(PRODUCT);
    }

    @Test
    void everyPackageIsNullMarked() {
        assertThat(PRODUCT.stream().map(JavaClass::getPackage).distinct())
                .allMatch(each -> each.isAnnotatedWith(NullMarked.class));
    }

    private static Stream<JavaClass> offeredTypes() {
        return PRODUCT.stream().filter(ArchitectureTest::isOffered);
    }

    private static boolean isOffered(JavaClass type) {
        return !type.getPackageName().contains(".internal") && isPublic(type);
    }

    private static boolean isPublic(JavaClass type) {
        return type.getModifiers().contains(JavaModifier.PUBLIC)
                && type.getEnclosingClass().map(ArchitectureTest::isPublic).orElse(true);
    }

    private static Stream<JavaMember> offeredMembers() {
        return offeredTypes()
                .flatMap(type -> type.getMembers().stream())
                .filter(member -> member.getModifiers().contains(JavaModifier.PUBLIC)
                        || member.getModifiers().contains(JavaModifier.PROTECTED));
    }

    @Test
    void noOfferedSignatureHoldsAnInternalType() {
        assertThat(offeredMembers())
                .isNotEmpty()
                .allSatisfy(member -> assertThat(member.getAllInvolvedRawTypes())
                        .as(member.getFullName())
                        .noneMatch(type -> type.getName().matches("dev\\.gatehouse.*\\.internal\\..*")));
    }

    @Test
    void theOfferedTypesAreThoseThatTheManualLists() {
        Stream<String> listed = Page.at("docs/releases.md").rowsUnder("## What is promised").stream()
                .filter(row -> row.get(0).startsWith("`dev."))
                .flatMap(row -> Page.codeIn(row.get(1))
                        .map(type -> row.get(0).replace("`", "") + "." + type.replace('.', '$')));
        assertThat(offeredTypes().map(JavaClass::getName)).containsExactlyInAnyOrderElementsOf(listed.toList());
    }
}

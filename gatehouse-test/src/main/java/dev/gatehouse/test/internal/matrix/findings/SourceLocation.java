package dev.gatehouse.test.internal.matrix.findings;

import dev.gatehouse.test.internal.matrix.endpoints.Handler;
import java.io.IOException;
import java.io.InputStream;
import java.lang.reflect.Method;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.CodeSource;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.Label;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.ResourceUtils;

/**
 * A place in the project's files.
 *
 * @param line counted from 1
 */
record SourceLocation(Path file, int line) {
    private static final List<String> SOURCE_FOLDERS =
            List.of("src/main/java", "src/main/kotlin", "src/test/java", "src/test/kotlin");
    /** Gradle's build/classes/java/main lies this far below its module. */
    private static final int MOST_LEVELS = 5;

    /** Finds the handler's source in the module that its class was built in, if that is on this machine. */
    static Optional<SourceLocation> of(Handler handler) {
        Method method = handler.method();
        Class<?> type = method == null ? handler.type() : method.getDeclaringClass();
        CodeSource origin = type.getProtectionDomain().getCodeSource();
        if (origin == null || origin.getLocation() == null || !ResourceUtils.isFileURL(origin.getLocation())) {
            return Optional.empty();
        }
        DebugInfo debug = new DebugInfo(method);
        try (InputStream bytes =
                new ClassPathResource(Type.getInternalName(type) + ".class", type.getClassLoader()).getInputStream()) {
            new ClassReader(bytes).accept(debug, ClassReader.SKIP_FRAMES);
            String name = type.getPackageName().replace('.', '/') + "/" + debug.fileName;
            return Stream.iterate(
                            ResourceUtils.getFile(origin.getLocation()).toPath(), Objects::nonNull, Path::getParent)
                    .limit(MOST_LEVELS)
                    .flatMap(module -> SOURCE_FOLDERS.stream().map(folder -> module.resolve(folder + "/" + name)))
                    .filter(Files::isRegularFile)
                    .findFirst()
                    .map(file -> new SourceLocation(file, Math.max(1, debug.line)));
        } catch (IOException | IllegalArgumentException unreadable) {
            return Optional.empty();
        }
    }

    private static final class DebugInfo extends ClassVisitor {
        private final String wanted;
        private String fileName = "";
        private int line;

        DebugInfo(@Nullable Method method) {
            super(SpringAsmInfo.ASM_VERSION);
            wanted = method == null ? "" : method.getName() + Type.getMethodDescriptor(method);
        }

        @Override
        public void visitSource(@Nullable String source, @Nullable String debug) {
            fileName = String.valueOf(source);
        }

        @Override
        public @Nullable MethodVisitor visitMethod(
                int access, String name, String descriptor, @Nullable String signature, String @Nullable [] thrown) {
            return !wanted.equals(name + descriptor)
                    ? null
                    : new MethodVisitor(SpringAsmInfo.ASM_VERSION) {
                        @Override
                        public void visitLineNumber(int number, Label start) {
                            line = line == 0 ? number : Math.min(line, number);
                        }
                    };
        }
    }
}

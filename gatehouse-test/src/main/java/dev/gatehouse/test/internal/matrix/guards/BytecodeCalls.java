package dev.gatehouse.test.internal.matrix.guards;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.Handle;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;
import org.springframework.core.io.ClassPathResource;
import org.springframework.util.ReflectionUtils;

/** Reads from class files which methods a method calls, or hands on as a lambda or a method reference. */
final class BytecodeCalls {

    /**
     * One call.
     *
     * @param virtual whether the receiver decides which code runs, so that a proxy can step in
     */
    record Call(String owner, String name, String descriptor, boolean virtual) {
        Optional<Method> methodIn(Class<?> type) {
            return Stream.concat(Stream.of(ReflectionUtils.getAllDeclaredMethods(type)), Stream.of(type.getMethods()))
                    .filter(method -> method.getName().equals(name)
                            && Type.getMethodDescriptor(method).equals(descriptor))
                    .findFirst();
        }
    }

    private final Map<Class<?>, Map<String, List<Call>>> byClass = new HashMap<>();

    List<Call> from(Method method) {
        return byClass.computeIfAbsent(method.getDeclaringClass(), BytecodeCalls::read)
                .getOrDefault(method.getName() + Type.getMethodDescriptor(method), List.of());
    }

    /** The calls of all constructors and initialisers. */
    List<Call> fromConstruction(Class<?> type) {
        return byClass.computeIfAbsent(type, BytecodeCalls::read).entrySet().stream()
                .filter(code -> code.getKey().startsWith("<"))
                .flatMap(code -> code.getValue().stream())
                .toList();
    }

    private static Map<String, List<Call>> read(Class<?> type) {
        Map<String, List<Call>> byMethod = new HashMap<>();
        ClassVisitor visitor = new ClassVisitor(SpringAsmInfo.ASM_VERSION) {
            @Override
            public MethodVisitor visitMethod(
                    int access,
                    String name,
                    String descriptor,
                    @Nullable String signature,
                    String @Nullable [] thrown) {
                return new Collector(byMethod.computeIfAbsent(name + descriptor, key -> new ArrayList<>()));
            }
        };
        try (InputStream bytes =
                new ClassPathResource(Type.getInternalName(type) + ".class", type.getClassLoader()).getInputStream()) {
            new ClassReader(bytes).accept(visitor, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return byMethod;
    }

    private static final class Collector extends MethodVisitor {
        private final List<Call> calls;

        Collector(List<Call> calls) {
            super(SpringAsmInfo.ASM_VERSION);
            this.calls = calls;
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
            add(owner, name, descriptor, opcode == Opcodes.INVOKEVIRTUAL || opcode == Opcodes.INVOKEINTERFACE);
        }

        @Override
        public void visitInvokeDynamicInsn(String name, String descriptor, Handle bootstrap, Object... arguments) {
            for (Object argument : arguments) {
                if (argument instanceof Handle target && target.getTag() >= Opcodes.H_INVOKEVIRTUAL) {
                    boolean virtual =
                            target.getTag() == Opcodes.H_INVOKEVIRTUAL || target.getTag() == Opcodes.H_INVOKEINTERFACE;
                    add(target.getOwner(), target.getName(), target.getDesc(), virtual);
                }
            }
        }

        private void add(String owner, String name, String descriptor, boolean virtual) {
            if (!owner.startsWith("[") && !owner.equals("java/lang/Object")) {
                calls.add(new Call(owner.replace('/', '.'), name, descriptor, virtual));
            }
        }
    }
}

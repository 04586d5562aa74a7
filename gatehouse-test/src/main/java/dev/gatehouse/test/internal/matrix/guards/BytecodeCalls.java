package dev.gatehouse.test.internal.matrix.guards;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.lang.reflect.Method;
import java.lang.reflect.Modifier;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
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

/** Reads from class files what each method calls, and which fields it reads. It remembers every class. */
final class BytecodeCalls {
    /**
     * One call, made at once or handed on as a lambda or a method reference.
     *
     * @param virtual whether the receiver decides which code runs, so that a proxy can step in
     * @param receiver its origin, as {@link OperandStack} names it
     * @param lambdaMethod the interface method that a lambda implements; empty for a plain call
     */
    record Call(String owner, String name, String descriptor, boolean virtual, String receiver, String lambdaMethod) {}

    /** A read of a field whose type is a class, an interface or an array. */
    record FieldRead(String owner, String name, boolean ofThis) {}

    record Code(List<Call> calls, List<FieldRead> reads) {
        static final Code NONE = new Code(List.of(), List.of());
    }

    private final Map<String, Optional<Class<?>>> classes = new HashMap<>();
    private final Map<Class<?>, Map<String, Code>> codeByClass = new HashMap<>();
    private final Map<Class<?>, Map<String, Method>> methodsByClass = new HashMap<>();

    /** Returns nothing for a class that is absent, since code that needs it cannot run. */
    Optional<Class<?>> load(String name, Class<?> caller) {
        return classes.computeIfAbsent(name, key -> {
            try {
                return Optional.of(Class.forName(name, false, caller.getClassLoader()));
            } catch (ClassNotFoundException | NoClassDefFoundError absent) {
                return Optional.empty();
            }
        });
    }

    Code of(Method method) {
        return codeIn(method.getDeclaringClass()).getOrDefault(signature(method), Code.NONE);
    }

    Code ofConstructor(Class<?> type, String descriptor) {
        return codeIn(type).getOrDefault("<init>" + descriptor, Code.NONE);
    }

    /** Returns the lambdas written in a class that implement an interface method of this name. */
    List<Call> lambdas(Class<?> type, String interfaceMethod, boolean inConstructorsOnly) {
        return codeIn(type).entrySet().stream()
                .filter(code -> !inConstructorsOnly || code.getKey().startsWith("<"))
                .flatMap(code -> code.getValue().calls().stream())
                .filter(call -> call.lambdaMethod().equals(interfaceMethod))
                .toList();
    }

    Optional<Method> resolve(Call call, Class<?> owner) {
        Map<String, Method> methods = methodsByClass.computeIfAbsent(
                owner,
                type -> Stream.concat(
                                Stream.of(ReflectionUtils.getAllDeclaredMethods(type)), Stream.of(type.getMethods()))
                        .collect(Collectors.toMap(
                                BytecodeCalls::signature, method -> method, (first, inherited) -> first)));
        return Optional.ofNullable(methods.get(call.name() + call.descriptor()));
    }

    private static String signature(Method method) {
        return method.getName() + Type.getMethodDescriptor(method);
    }

    private Map<String, Code> codeIn(Class<?> type) {
        return codeByClass.computeIfAbsent(type, BytecodeCalls::read);
    }

    private static Map<String, Code> read(Class<?> type) {
        Map<String, Code> byMethod = new HashMap<>();
        ClassVisitor visitor = new ClassVisitor(SpringAsmInfo.ASM_VERSION) {
            @Override
            public MethodVisitor visitMethod(
                    int access,
                    String name,
                    String descriptor,
                    @Nullable String signature,
                    String @Nullable [] thrown) {
                Code code = new Code(new ArrayList<>(), new ArrayList<>());
                byMethod.put(name + descriptor, code);
                return new Collector(code, Modifier.isStatic(access));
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

    private static final class Collector extends OperandStack {
        private final Code code;

        Collector(Code code, boolean isStatic) {
            super(isStatic);
            this.code = code;
        }

        @Override
        public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
            if ((opcode == Opcodes.GETFIELD || opcode == Opcodes.GETSTATIC) && descriptor.endsWith(";")) {
                boolean ofThis = opcode == Opcodes.GETFIELD && originAt(1).equals(THIS);
                code.reads().add(new FieldRead(owner.replace('/', '.'), name, ofThis));
            }
            super.visitFieldInsn(opcode, owner, name, descriptor);
        }

        @Override
        public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
            boolean virtual = opcode == Opcodes.INVOKEVIRTUAL || opcode == Opcodes.INVOKEINTERFACE;
            String receiver = opcode == Opcodes.INVOKESTATIC ? UNKNOWN : originAt(argumentSlots(descriptor) + 1);
            add(new Call(owner.replace('/', '.'), name, descriptor, virtual, receiver, ""));
            super.visitMethodInsn(opcode, owner, name, descriptor, isInterface);
        }

        @Override
        public void visitInvokeDynamicInsn(String name, String descriptor, Handle bootstrap, Object... arguments) {
            for (Object argument : arguments) {
                if (argument instanceof Handle target && target.getTag() >= Opcodes.H_INVOKEVIRTUAL) {
                    int tag = target.getTag();
                    boolean virtual = tag == Opcodes.H_INVOKEVIRTUAL || tag == Opcodes.H_INVOKEINTERFACE;
                    // The first captured value is the receiver.
                    String receiver =
                            virtual || tag == Opcodes.H_INVOKESPECIAL ? originAt(argumentSlots(descriptor)) : UNKNOWN;
                    String owner = target.getOwner().replace('/', '.');
                    add(new Call(owner, target.getName(), target.getDesc(), virtual, receiver, name));
                }
            }
            super.visitInvokeDynamicInsn(name, descriptor, bootstrap, arguments);
        }

        private void add(Call call) {
            if (!call.receiver().equals(LINK_BUILDER)
                    && !call.owner().startsWith("[")
                    && !call.owner().equals("java.lang.Object")) {
                code.calls().add(call);
            }
        }
    }
}

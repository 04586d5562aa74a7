package dev.gatehouse.test.boot3;

import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.Stream;
import org.springframework.asm.ClassReader;
import org.springframework.asm.ClassVisitor;
import org.springframework.asm.FieldVisitor;
import org.springframework.asm.Handle;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;

/** Finds what compiled classes refer to and this class path lacks. The JVM would notice only on reaching the call. */
final class Linkage {
    private final Map<String, Optional<Declared>> classes = new HashMap<>();

    private record Declared(List<String> parents, Set<String> members) {}

    /** Returns the missing types, fields and methods, and the Spring classes that are named in strings only. */
    Set<String> missingFrom(InputStream classFile) throws IOException {
        References references = new References();
        new ClassReader(classFile).accept(references, ClassReader.SKIP_DEBUG | ClassReader.SKIP_FRAMES);
        // A class that moved is named twice, once for each version.
        for (String name : references.names) {
            String simpleName = name.substring(name.lastIndexOf('/'));
            if (references.names.stream()
                    .noneMatch(
                            other -> other.endsWith(simpleName) && find(other).isPresent())) {
                references.missing.add("\"" + name + "\"");
            }
        }
        return references.missing;
    }

    private boolean has(String owner, String member) {
        return find(owner)
                .filter(type -> type.members().contains(member)
                        || type.parents().stream().anyMatch(parent -> has(parent, member)))
                .isPresent();
    }

    private Optional<Declared> find(String name) {
        return classes.computeIfAbsent(name, Linkage::read);
    }

    private static Optional<Declared> read(String name) {
        try (InputStream in = Linkage.class.getResourceAsStream("/" + name + ".class")) {
            if (in == null) {
                return Optional.empty();
            }
            ClassReader reader = new ClassReader(in);
            Set<String> members = new HashSet<>();
            reader.accept(
                    new ClassVisitor(SpringAsmInfo.ASM_VERSION) {
                        @Override
                        public FieldVisitor visitField(int access, String field, String type, String s, Object v) {
                            members.add(field + type);
                            return null;
                        }

                        @Override
                        public MethodVisitor visitMethod(int access, String method, String type, String s, String[] e) {
                            members.add(method + type);
                            return null;
                        }
                    },
                    ClassReader.SKIP_CODE);
            List<String> parents = new ArrayList<>(List.of(reader.getInterfaces()));
            Stream.ofNullable(reader.getSuperName()).forEach(parents::add);
            return Optional.of(new Declared(parents, members));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private final class References extends ClassVisitor {
        final Set<String> missing = new TreeSet<>();
        final Set<String> names = new HashSet<>();

        References() {
            super(SpringAsmInfo.ASM_VERSION);
        }

        @Override
        public void visit(int version, int access, String name, String signature, String parent, String[] interfaces) {
            Stream.concat(Stream.of(parent), Stream.of(interfaces)).forEach(type -> type(Type.getObjectType(type)));
        }

        @Override
        public FieldVisitor visitField(int access, String name, String descriptor, String signature, Object value) {
            type(Type.getType(descriptor));
            return null;
        }

        @Override
        public MethodVisitor visitMethod(int access, String name, String descriptor, String signature, String[] e) {
            type(Type.getType(descriptor));
            return new MethodVisitor(SpringAsmInfo.ASM_VERSION) {
                @Override
                public void visitTypeInsn(int opcode, String type) {
                    type(Type.getObjectType(type));
                }

                @Override
                public void visitFieldInsn(int opcode, String owner, String field, String type) {
                    member(owner, field + type);
                }

                @Override
                public void visitMethodInsn(int opcode, String owner, String method, String type, boolean onInterface) {
                    member(owner, method + type);
                }

                @Override
                public void visitInvokeDynamicInsn(String method, String type, Handle bootstrap, Object... arguments) {
                    type(Type.getType(type));
                    Stream.of(arguments).forEach(References.this::constant);
                }

                @Override
                public void visitLdcInsn(Object value) {
                    constant(value);
                }
            };
        }

        private void constant(Object value) {
            if (value instanceof Type type) {
                type(type);
            } else if (value instanceof Handle handle && handle.getTag() > Opcodes.H_PUTSTATIC) {
                member(handle.getOwner(), handle.getName() + handle.getDesc());
            } else if (value instanceof String text && text.matches("org\\.springframework[a-z0-9.]+\\.[A-Z]\\w+")) {
                names.add(text.replace('.', '/'));
            }
        }

        private void member(String owner, String member) {
            // Arrays and method handles have methods that no class file declares.
            if (!owner.startsWith("[") && !owner.startsWith("java/") && !has(owner, member)) {
                missing.add(find(owner).isPresent() ? owner + "." + member : owner);
            }
        }

        private void type(Type type) {
            if (type.getSort() == Type.METHOD) {
                Stream.concat(Stream.of(type.getArgumentTypes()), Stream.of(type.getReturnType()))
                        .forEach(this::type);
            } else if (type.getSort() == Type.ARRAY) {
                type(type.getElementType());
            } else if (type.getSort() == Type.OBJECT
                    && find(type.getInternalName()).isEmpty()) {
                missing.add(type.getInternalName());
            }
        }
    }
}

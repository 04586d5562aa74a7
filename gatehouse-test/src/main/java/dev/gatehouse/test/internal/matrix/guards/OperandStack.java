package dev.gatehouse.test.internal.matrix.guards;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.springframework.asm.Handle;
import org.springframework.asm.Label;
import org.springframework.asm.MethodVisitor;
import org.springframework.asm.Opcodes;
import org.springframework.asm.SpringAsmInfo;
import org.springframework.asm.Type;

/**
 * Follows a method's operand stack just far enough to tell where the receiver of a call came from: {@code this}, one of
 * its fields, or elsewhere. A long or a double takes two slots, as in the JVM.
 */
abstract class OperandStack extends MethodVisitor {
    static final String THIS = "this";
    static final String UNKNOWN = "?";
    /** A stand-in for a controller, on which a call only builds a link. */
    static final String LINK_BUILDER = "->";

    private final boolean isStatic;
    private final Map<Label, List<String>> atJumpTargets = new HashMap<>();
    private List<String> slots = new ArrayList<>();
    private boolean reachable = true;

    OperandStack(boolean isStatic) {
        super(SpringAsmInfo.ASM_VERSION);
        this.isStatic = isStatic;
    }

    /** Returns {@link #THIS}, the name of a field of it, {@link #LINK_BUILDER} or {@link #UNKNOWN}. The top slot has depth 1. */
    final String originAt(int depth) {
        return depth < 1 || depth > slots.size() ? UNKNOWN : slots.get(slots.size() - depth);
    }

    /** The slots that a call's arguments take, without its receiver. */
    static int argumentSlots(String descriptor) {
        return (Type.getArgumentsAndReturnSizes(descriptor) >> 2) - 1;
    }

    @Override
    public void visitVarInsn(int opcode, int index) {
        boolean wide = opcode == Opcodes.LLOAD
                || opcode == Opcodes.DLOAD
                || opcode == Opcodes.LSTORE
                || opcode == Opcodes.DSTORE;
        if (opcode == Opcodes.ALOAD && index == 0 && !isStatic) {
            slots.add(THIS);
        } else if (opcode <= Opcodes.ALOAD) {
            replace(0, wide ? 2 : 1);
        } else {
            replace(wide ? 2 : 1, 0);
        }
    }

    @Override
    public void visitFieldInsn(int opcode, String owner, String name, String descriptor) {
        int size = Type.getType(descriptor).getSize();
        if (opcode == Opcodes.GETFIELD && size == 1 && originAt(1).equals(THIS)) {
            slots.set(slots.size() - 1, name);
            return;
        }
        int object = opcode == Opcodes.GETFIELD || opcode == Opcodes.PUTFIELD ? 1 : 0;
        boolean reads = opcode == Opcodes.GETFIELD || opcode == Opcodes.GETSTATIC;
        replace(reads ? object : object + size, reads ? size : 0);
    }

    @Override
    public void visitMethodInsn(int opcode, String owner, String name, String descriptor, boolean isInterface) {
        boolean buildsLink = owner.startsWith("org/springframework/hateoas/")
                ? name.equals("methodOn")
                : owner.endsWith("/MvcUriComponentsBuilder") && (name.equals("on") || name.equals("controller"));
        if (buildsLink) {
            replace(argumentSlots(descriptor), 0);
            slots.add(LINK_BUILDER);
            return;
        }
        replace(
                argumentSlots(descriptor) + (opcode == Opcodes.INVOKESTATIC ? 0 : 1),
                Type.getReturnType(descriptor).getSize());
    }

    @Override
    public void visitInvokeDynamicInsn(String name, String descriptor, Handle bootstrap, Object... arguments) {
        replace(argumentSlots(descriptor), Type.getReturnType(descriptor).getSize());
    }

    @Override
    public void visitIntInsn(int opcode, int operand) {
        replace(opcode == Opcodes.NEWARRAY ? 1 : 0, 1);
    }

    @Override
    public void visitLdcInsn(Object value) {
        replace(0, value instanceof Long || value instanceof Double ? 2 : 1);
    }

    @Override
    public void visitTypeInsn(int opcode, String type) {
        if (opcode != Opcodes.CHECKCAST) {
            replace(opcode == Opcodes.NEW ? 0 : 1, 1);
        }
    }

    @Override
    public void visitInsn(int opcode) {
        if (opcode == Opcodes.DUP) {
            slots.add(originAt(1));
        } else if (opcode == Opcodes.POP || opcode == Opcodes.POP2) {
            replace(opcode == Opcodes.POP ? 1 : 2, 0);
        } else if (opcode >= Opcodes.ACONST_NULL && opcode <= Opcodes.DCONST_1) {
            boolean wide = opcode == Opcodes.LCONST_0 || opcode == Opcodes.LCONST_1 || opcode >= Opcodes.DCONST_0;
            replace(0, wide ? 2 : 1);
        } else if (opcode == Opcodes.AASTORE) {
            replace(3, 0);
        } else if (opcode == Opcodes.I2L || opcode == Opcodes.L2I) {
            replace(opcode == Opcodes.I2L ? 1 : 2, opcode == Opcodes.I2L ? 2 : 1);
        } else if (opcode == Opcodes.IADD || opcode == Opcodes.ISUB) {
            replace(2, 1);
        } else if (opcode != Opcodes.NOP) {
            // Origins are counted from the top, so forgetting what lies below is always safe.
            slots.clear();
            reachable = opcode != Opcodes.ATHROW && (opcode < Opcodes.IRETURN || opcode > Opcodes.RETURN);
        }
    }

    @Override
    public void visitMultiANewArrayInsn(String descriptor, int dimensions) {
        replace(dimensions, 1);
    }

    @Override
    public void visitJumpInsn(int opcode, Label target) {
        boolean comparesTwo = opcode >= Opcodes.IF_ICMPEQ && opcode <= Opcodes.IF_ACMPNE;
        replace(opcode == Opcodes.GOTO ? 0 : comparesTwo ? 2 : 1, 0);
        atJumpTargets.merge(target, List.copyOf(slots), OperandStack::common);
        reachable = opcode != Opcodes.GOTO;
    }

    @Override
    public void visitTableSwitchInsn(int min, int max, Label otherwise, Label... targets) {
        visitLookupSwitchInsn(otherwise, new int[0], targets);
    }

    @Override
    public void visitLookupSwitchInsn(Label otherwise, int[] keys, Label[] targets) {
        Stream.concat(Stream.of(otherwise), Stream.of(targets)).forEach(target -> atJumpTargets.put(target, List.of()));
        reachable = false;
    }

    @Override
    public void visitLabel(Label label) {
        List<String> jumped = atJumpTargets.get(label);
        if (!reachable) {
            slots = new ArrayList<>(jumped == null ? List.of() : jumped);
        } else if (jumped != null) {
            slots = new ArrayList<>(common(slots, jumped));
        }
        reachable = true;
    }

    private void replace(int popped, int pushed) {
        slots.subList(Math.max(0, slots.size() - popped), slots.size()).clear();
        slots.addAll(Collections.nCopies(pushed, UNKNOWN));
    }

    /** Where two branches meet, an origin holds only if it is that of both. */
    private static List<String> common(List<String> one, List<String> other) {
        List<String> both = new ArrayList<>();
        for (int depth = Math.min(one.size(), other.size()); depth > 0; depth--) {
            String origin = one.get(one.size() - depth);
            both.add(origin.equals(other.get(other.size() - depth)) ? origin : UNKNOWN);
        }
        return both;
    }
}

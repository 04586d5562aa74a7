package dev.gatehouse.test.internal.authentication.probe;

import dev.gatehouse.test.internal.support.ObjectGraph;
import java.io.IOException;
import java.io.InputStream;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.commons.logging.LogFactory;
import org.springframework.asm.ClassReader;

/**
 * What some code knows: the texts in its objects' fields and, for the app's own classes, in their class files. An
 * audience that is written into a lambda is nowhere else.
 *
 * @param texts the string values, which may be secrets
 * @param members the names of the methods and fields that the app's classes use
 */
record CodeConstants(Set<String> texts, Set<String> members) {
    // Tags of the class file format (JVM specification, section 4.4).
    private static final int STRING = 8;
    private static final int NAME_AND_TYPE = 12;

    static CodeConstants of(Object code) {
        ObjectGraph graph = ObjectGraph.from(List.of(code));
        CodeConstants constants = new CodeConstants(new LinkedHashSet<>(graph.texts()), new HashSet<>());
        graph.objects().stream().map(Object::getClass).distinct().forEach(constants::read);
        return constants;
    }

    /** Reads only the class of this object, or for a lambda the class in which it is written. */
    static CodeConstants ofClass(Object code) {
        CodeConstants constants = new CodeConstants(new LinkedHashSet<>(), new HashSet<>());
        constants.read(code.getClass());
        return constants;
    }

    boolean mentions(String claim, String getter) {
        return texts.contains(claim) || members.contains(getter);
    }

    private void read(Class<?> type) {
        if (!ObjectGraph.isAppClass(type)) {
            return;
        }
        // Lambdas and proxies are named after the class that they come from.
        String file = "/" + type.getName().replaceFirst("\\$\\$.*", "").replace('.', '/') + ".class";
        try (InputStream bytes = type.getResourceAsStream(file)) {
            if (bytes != null) {
                read(new ClassReader(bytes));
            }
        } catch (IOException | IllegalArgumentException unreadable) {
            LogFactory.getLog(CodeConstants.class).debug("Cannot read " + file, unreadable);
        }
    }

    private void read(ClassReader reader) {
        char[] buffer = new char[reader.getMaxStringLength()];
        for (int item = 1; item < reader.getItemCount(); item++) {
            int offset = reader.getItem(item);
            int tag = offset == 0 ? 0 : reader.readByte(offset - 1);
            if (tag == STRING || tag == NAME_AND_TYPE) {
                (tag == STRING ? texts : members).add(reader.readUTF8(offset, buffer));
            }
        }
    }
}

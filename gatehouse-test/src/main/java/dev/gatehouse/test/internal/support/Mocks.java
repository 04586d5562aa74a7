package dev.gatehouse.test.internal.support;

import org.mockito.Mockito;

/** Tells Mockito's mocks, in apps that may not have Mockito. */
public final class Mocks {
    private Mocks() {}

    /** A spy does not count, since it still does the real work. */
    public static boolean isMock(Object bean) {
        return LibraryInternals.isMockitoSubclass(bean)
                && !Mockito.mockingDetails(bean).isSpy();
    }

    public static boolean isStubbed(Object mock) {
        return !Mockito.mockingDetails(mock).getStubbings().isEmpty();
    }
}

package dev.gatehouse.issuer.internal.realm;

import java.util.List;
import java.util.Set;

/**
 * A named set of mappers that clients share.
 *
 * @param named whether its name goes into the scope claim
 * @param roles if there are any, the scope applies only to users with one of them
 */
record ClientScope(String name, boolean named, List<ProtocolMapper> mappers, Set<RealmRole> roles) {}

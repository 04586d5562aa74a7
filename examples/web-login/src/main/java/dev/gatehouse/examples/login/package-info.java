/** Form login, OpenID login and a token-secured API in one app. */
@NullMarked
package dev.gatehouse.examples.login;

import org.jspecify.annotations.NullMarked;

/** Who may connect: the token, TLS and the connection limit, for both ports. */
@NullMarked
package dev.malleable.server.internal.access;

import org.jspecify.annotations.NullMarked;

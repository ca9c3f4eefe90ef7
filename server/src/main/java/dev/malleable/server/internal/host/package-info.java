/** Puts the parts together as a network server or an in-process one. */
@NullMarked
package dev.malleable.server.internal.host;

import org.jspecify.annotations.NullMarked;

/** Translates between the wire format and the solver's types. */
@NullMarked
package dev.malleable.server.internal.mapping;

import org.jspecify.annotations.NullMarked;

/** Channel set-up that the client and the command line share. Not for users; it may change. */
@NullMarked
package dev.malleable.client.internal;

import org.jspecify.annotations.NullMarked;

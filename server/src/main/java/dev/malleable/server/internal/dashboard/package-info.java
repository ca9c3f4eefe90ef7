/** The page on the HTTP port, and the routes that it alone calls. */
@NullMarked
package dev.malleable.server.internal.dashboard;

import org.jspecify.annotations.NullMarked;

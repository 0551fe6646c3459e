/* Writes the log to standard error from a thread, so that a stalled reader or a slow card never
 * holds up the loop. When its buffer is full it drops messages, and later says how many. */
#pragma once

/* Becomes the log's sink. Each line is "HH:MM:SS.mmm LEVEL: MESSAGE". */
void log_writer_start(void);

/* Writes what is waiting, giving up after a second on a reader that has stalled. */
void log_writer_stop(void);

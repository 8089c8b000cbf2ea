/* Fischer's protocol for SPIN, with whole ticks of time. Processes interleave freely within a tick.
 * The delays come from the environment variables WRITE and WAIT, so one verifier serves a table. */

#ifndef N
#define N 2
#endif

#define FREE 0

c_decl {
\#include <stdlib.h>
}

byte slowest_write, wait;
byte owner = FREE, inside;
/* The ticks left of a write or a wait, and how many processes must move before the next tick. */
byte left[N];
byte urgent;

inline start(ticks) {
    left[id] = ticks;
    if
    :: ticks == 0 -> urgent++
    :: else
    fi
}

inline stop() {
    if
    :: left[id] == 0 -> urgent--
    :: else -> left[id] = 0
    fi
}

proctype process(byte id) {
end_idle:
    atomic { owner == FREE -> start(slowest_write) }
    atomic { stop(); owner = id + 1; start(wait) }
    atomic {
        left[id] == 0 -> stop();
        if
        :: owner == id + 1 -> inside++; assert(inside == 1)
        :: else -> goto end_idle
        fi
    }
    atomic { inside--; owner = FREE; goto end_idle }
}

init {
    byte k;
    atomic {
        c_code {
            now.slowest_write = atoi(getenv("WRITE"));
            now.wait = atoi(getenv("WAIT"));
        };
        for (k : 0 .. N - 1) { run process(k) }
        k = 0
    }
    do
    :: d_step {
        urgent == 0;
        for (k : 0 .. N - 1) {
            if
            :: left[k] == 1 -> left[k] = 0; urgent++
            :: left[k] > 1 -> left[k]--
            :: else
            fi
        }
        k = 0
    }
    od
}

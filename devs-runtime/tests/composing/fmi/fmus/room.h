/* A heated room, dT/dt = power + loss * (outside - T), for both versions of FMI.
 *
 * It also probes its importer: it refuses calls that the standard forbids, echoes a value of each
 * type, and fails on request. Statuses are numbered alike in both versions. */

#include <math.h>
#include <stdbool.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum { OK, WARNING, DISCARD, ERROR, FATAL };
/* The parameter `fault` is a status, or one of these. */
enum { ENDS = 10, RETURNS_EARLY, CANNOT_END };
enum Mode { INSTANTIATED, CONFIGURING, INITIALIZING, STEPPING, ENDED, FAILED };

/* Value references. Each echo has one for its input, and the next for its output. */
enum { TIME, POWER, OUTSIDE, LOSS, TEMPERATURE, ENERGY, TOLERANCE, STOP, TABLE, FAULT_AT, REALS };
enum { STEPS = 10, FAULT, JOURNAL, SIZE, VECTOR = 20, REAL_ECHO = 22, INTEGER_ECHO = 24 };

#define CATEGORY "logStatusError"
#define TOKEN "{room & \"board\"}"

typedef struct Room {
    enum Mode mode;
    double real[REALS], real_echo, vector[8];
    int32_t steps, fault, integer_echo;
    uint64_t size;
    char text_echo[256], journal[1024];
    /* The echoes of the other types. */
    bool Boolean;
    float Float32;
    int8_t Int8;
    int16_t Int16;
    int64_t Int64;
    uint8_t UInt8, bytes[256];
    uint16_t UInt16;
    uint32_t UInt32;
    uint64_t UInt64;
    size_t byte_count;
    bool set_since_step, logging;
    void (*logger)(void);
    void *environment;
} Room;

static void say(Room *room, int status, const char *message);

/* Like much generated code, it has global state, and so allows one instance. */
static bool is_taken;

static int refuse(Room *room, const char *message) {
    say(room, ERROR, message);
    room->mode = FAILED;
    return ERROR;
}

static Room *make_room(const char *token, const char *table_file) {
    FILE *table = is_taken || strcmp(token, TOKEN) ? NULL : fopen(table_file, "r");
    if (!table) return NULL;
    Room *room = calloc(1, sizeof(Room));
    if (fscanf(table, "%lf", &room->real[TABLE]) != 1) abort();
    fclose(table);
    room->real[OUTSIDE] = 10;
    room->real[LOSS] = 0.5;
    room->real[TEMPERATURE] = 20;
    room->size = 2;
    is_taken = true;
    return room;
}

static void note(Room *room, const char *call) {
    FILE *journal = room->journal[0] ? fopen(room->journal, "a") : NULL;
    if (!journal) return;
    fprintf(journal, "%s\n", call);
    fclose(journal);
}

static void free_room(Room *room) {
    note(room, "free");
    is_taken = false;
    free(room);
}

static int change_mode(Room *room, enum Mode from, enum Mode to) {
    if (room->mode != from) return refuse(room, "a call came out of order");
    room->mode = to;
    return OK;
}

static void set_up(Room *room, double tolerance, double start, double stop) {
    room->real[TOLERANCE] = tolerance;
    room->real[TIME] = start;
    room->real[STOP] = stop;
}

static int terminate(Room *room) {
    note(room, "terminate");
    if (room->fault == CANNOT_END) return refuse(room, "the disk is full");
    return change_mode(room, room->mode == ENDED ? ENDED : STEPPING, ENDED);
}

static int step(Room *room, double from, double length) {
    double *real = room->real;
    if (room->mode != STEPPING) return refuse(room, "a step came out of order");
    if (fabs(from - real[TIME]) > 1e-9) return refuse(room, "a step does not start at my time");
    if (length < 1e-9) return refuse(room, "a step is tiny");
    if (from + length > real[STOP] + 1e-9) return refuse(room, "a step passes the stop time");
    double settled = real[OUTSIDE] + real[POWER] / real[LOSS];
    real[TEMPERATURE] = settled + (real[TEMPERATURE] - settled) * exp(-real[LOSS] * length);
    real[ENERGY] += real[POWER] * length;
    real[TIME] = from + length;
    room->steps++;
    room->set_since_step = false;
    if (room->fault == OK || real[TIME] < real[FAULT_AT]) return OK;
    if (room->fault <= FATAL) say(room, room->fault, "the boiler is at 100% of its limit");
    if (room->fault == ENDS) room->mode = ENDED;
    return room->fault;
}

static int get_reals(Room *room, uint32_t reference, double *values, size_t count) {
    if (room->set_since_step) return refuse(room, "an output was read between a set and a step");
    if (count != (reference == VECTOR + 1 ? room->size : 1)) return refuse(room, "a wrong count");
    const double *source = reference < REALS ? &room->real[reference] : &room->real_echo;
    memcpy(values, reference == VECTOR + 1 ? room->vector : source, count * sizeof(double));
    return OK;
}

static int set_reals(Room *room, uint32_t reference, const double *values, size_t count) {
    if (count != (reference == VECTOR ? room->size : 1)) return refuse(room, "a wrong count");
    if (reference == POWER && *values < 0) return refuse(room, "a heater cannot cool");
    if (reference == POWER && room->mode == INSTANTIATED) return refuse(room, "input too soon");
    double *target = reference < REALS ? &room->real[reference] : &room->real_echo;
    memcpy(reference == VECTOR ? room->vector : target, values, count * sizeof(double));
    room->set_since_step = room->mode == STEPPING;
    return OK;
}

static int32_t *integer(Room *room, uint32_t reference) {
    return reference == STEPS ? &room->steps : reference == FAULT ? &room->fault : &room->integer_echo;
}

static int set_text(Room *room, uint32_t reference, const char *text) {
    if (reference == JOURNAL) snprintf(room->journal, sizeof room->journal, "%s", text);
    else snprintf(room->text_echo, sizeof room->text_echo, "%s", text);
    return OK;
}

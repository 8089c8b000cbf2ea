/* The room behind FMI 3. */

#include "fmi3Functions.h"
#include "room.h"

static void say(Room *room, int status, const char *message) {
    if (!room->logging) return;
    ((fmi3LogMessageCallback)room->logger)(room->environment, status, CATEGORY, message);
}

fmi3Instance fmi3InstantiateCoSimulation(
    fmi3String name, fmi3String token, fmi3String resources, fmi3Boolean visible,
    fmi3Boolean logging, fmi3Boolean event_mode, fmi3Boolean early_return,
    const fmi3ValueReference intermediates[], size_t count, fmi3InstanceEnvironment environment,
    fmi3LogMessageCallback logger, fmi3IntermediateUpdateCallback update) {
    char table[4096];
    /* The standard promises a separator at the end of `resources`. */
    snprintf(table, sizeof table, "%stables/table.txt", resources);
    Room *room = make_room(token, table);
    if (!room) {
        logger(environment, fmi3Error, CATEGORY, "the token or the table is wrong");
        return NULL;
    }
    room->logger = (void (*)(void))logger;
    room->environment = environment;
    room->logging = logging;
    return room;
}

void fmi3FreeInstance(fmi3Instance room) { free_room(room); }

fmi3Status fmi3EnterConfigurationMode(fmi3Instance room) {
    return change_mode(room, INSTANTIATED, CONFIGURING);
}

fmi3Status fmi3ExitConfigurationMode(fmi3Instance room) {
    return change_mode(room, CONFIGURING, INSTANTIATED);
}

fmi3Status fmi3EnterInitializationMode(fmi3Instance room, fmi3Boolean has_tolerance,
                                       fmi3Float64 tolerance, fmi3Float64 start,
                                       fmi3Boolean has_stop, fmi3Float64 stop) {
    set_up(room, has_tolerance ? tolerance : 0, start, has_stop ? stop : INFINITY);
    return change_mode(room, INSTANTIATED, INITIALIZING);
}

fmi3Status fmi3ExitInitializationMode(fmi3Instance room) {
    return change_mode(room, INITIALIZING, STEPPING);
}

fmi3Status fmi3Terminate(fmi3Instance room) { return terminate(room); }

fmi3Status fmi3DoStep(fmi3Instance room, fmi3Float64 from, fmi3Float64 length, fmi3Boolean final,
                      fmi3Boolean *event, fmi3Boolean *ends, fmi3Boolean *early,
                      fmi3Float64 *reached) {
    int status = step(room, from, length);
    *event = false;
    *ends = status == ENDS;
    *early = status == RETURNS_EARLY;
    *reached = from + (*early ? length / 2 : length);
    return *ends || *early ? OK : status;
}

static int set_uint64(Room *room, uint32_t reference, uint64_t value) {
    if (reference != SIZE) room->UInt64 = value;
    else if (room->mode == CONFIGURING && value <= 8) room->size = value;
    else return refuse(room, "the size cannot be set so");
    return OK;
}

#define ACCESS(function, Value, work)                                                             \
    fmi3Status function(fmi3Instance instance, const fmi3ValueReference references[],             \
                        size_t count, Value values[], size_t value_count) {                       \
        Room *room = instance;                                                                    \
        int status = OK;                                                                          \
        for (size_t i = 0; i < count && status == OK; i++) work;                                  \
        return status;                                                                            \
    }

#define ECHO(Type)                                                                                \
    ACCESS(fmi3Get##Type, fmi3##Type, values[i] = room->Type)                                     \
    ACCESS(fmi3Set##Type, const fmi3##Type, room->Type = values[i])

ECHO(Boolean) ECHO(Float32) ECHO(Int8) ECHO(Int16) ECHO(Int64) ECHO(UInt8) ECHO(UInt16) ECHO(UInt32)

/* An array must be the only variable of its call. */
ACCESS(fmi3GetFloat64, fmi3Float64,
       status = get_reals(room, references[i], &values[i], value_count / count))
ACCESS(fmi3SetFloat64, const fmi3Float64,
       status = set_reals(room, references[i], &values[i], value_count / count))
ACCESS(fmi3GetInt32, fmi3Int32, values[i] = *integer(room, references[i]))
ACCESS(fmi3SetInt32, const fmi3Int32, *integer(room, references[i]) = values[i])
ACCESS(fmi3GetUInt64, fmi3UInt64, values[i] = room->UInt64)
ACCESS(fmi3SetUInt64, const fmi3UInt64, status = set_uint64(room, references[i], values[i]))
ACCESS(fmi3GetString, fmi3String, values[i] = room->text_echo)
ACCESS(fmi3SetString, const fmi3String, status = set_text(room, references[i], values[i]))

fmi3Status fmi3GetBinary(fmi3Instance instance, const fmi3ValueReference references[], size_t count,
                         size_t sizes[], fmi3Binary values[], size_t value_count) {
    Room *room = instance;
    sizes[0] = room->byte_count;
    values[0] = room->bytes;
    return OK;
}

fmi3Status fmi3SetBinary(fmi3Instance instance, const fmi3ValueReference references[], size_t count,
                         const size_t sizes[], const fmi3Binary values[], size_t value_count) {
    Room *room = instance;
    if (sizes[0] > sizeof room->bytes) return refuse(room, "too many bytes");
    room->byte_count = sizes[0];
    memcpy(room->bytes, values[0], sizes[0]);
    return OK;
}

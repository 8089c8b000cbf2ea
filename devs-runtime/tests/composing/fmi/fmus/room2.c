/* The room behind FMI 2. */

#include "fmi2Functions.h"
#include "room.h"

static void say(Room *room, int status, const char *message) {
    if (!room->logging) return;
    ((fmi2CallbackLogger)room->logger)(room->environment, "room", status, CATEGORY, "%s", message);
}

fmi2Component fmi2Instantiate(fmi2String name, fmi2Type type, fmi2String guid, fmi2String resources,
                              const fmi2CallbackFunctions *functions, fmi2Boolean visible,
                              fmi2Boolean logging) {
    char table[4096];
    snprintf(table, sizeof table, "%s/tables/table.txt", resources + strlen("file://"));
    Room *room = make_room(guid, table);
    if (!room) {
        functions->logger(NULL, name, fmi2Error, CATEGORY, "the token or the table is wrong");
        return NULL;
    }
    room->logger = (void (*)(void))functions->logger;
    room->environment = functions->componentEnvironment;
    room->logging = logging;
    return room;
}

fmi2Status fmi2SetDebugLogging(fmi2Component room, fmi2Boolean logging, size_t count,
                               const fmi2String categories[]) {
    if (count != 1 || strcmp(categories[0], CATEGORY)) return ERROR;
    ((Room *)room)->logging = logging;
    return OK;
}

void fmi2FreeInstance(fmi2Component room) { free_room(room); }

fmi2Status fmi2SetupExperiment(fmi2Component room, fmi2Boolean has_tolerance, fmi2Real tolerance,
                               fmi2Real start, fmi2Boolean has_stop, fmi2Real stop) {
    set_up(room, has_tolerance ? tolerance : 0, start, has_stop ? stop : INFINITY);
    return OK;
}

fmi2Status fmi2EnterInitializationMode(fmi2Component room) {
    return change_mode(room, INSTANTIATED, INITIALIZING);
}

fmi2Status fmi2ExitInitializationMode(fmi2Component room) {
    return change_mode(room, INITIALIZING, STEPPING);
}

fmi2Status fmi2Terminate(fmi2Component room) { return terminate(room); }

fmi2Status fmi2DoStep(fmi2Component room, fmi2Real from, fmi2Real length, fmi2Boolean final) {
    int status = step(room, from, length);
    return status == ENDS ? DISCARD : status;
}

fmi2Status fmi2GetBooleanStatus(fmi2Component room, const fmi2StatusKind kind, fmi2Boolean *value) {
    *value = ((Room *)room)->mode == ENDED;
    return OK;
}

#define ACCESS(function, Value, work)                                                             \
    fmi2Status function(fmi2Component instance, const fmi2ValueReference references[],            \
                        size_t count, Value values[]) {                                           \
        Room *room = instance;                                                                    \
        int status = OK;                                                                          \
        for (size_t i = 0; i < count && status == OK; i++) work;                                  \
        return status;                                                                            \
    }

ACCESS(fmi2GetReal, fmi2Real, status = get_reals(room, references[i], &values[i], 1))
ACCESS(fmi2SetReal, const fmi2Real, status = set_reals(room, references[i], &values[i], 1))
ACCESS(fmi2GetInteger, fmi2Integer, values[i] = *integer(room, references[i]))
ACCESS(fmi2SetInteger, const fmi2Integer, *integer(room, references[i]) = values[i])
ACCESS(fmi2GetBoolean, fmi2Boolean, values[i] = room->Boolean)
ACCESS(fmi2SetBoolean, const fmi2Boolean, room->Boolean = values[i])
ACCESS(fmi2GetString, fmi2String, values[i] = room->text_echo)
ACCESS(fmi2SetString, const fmi2String, status = set_text(room, references[i], values[i]))

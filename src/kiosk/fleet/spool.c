#include "kiosk/fleet/spool.h"

#include "platform/replace.h"

#include <fcntl.h>
#include <sys/mman.h>
#include <unistd.h>

#define FULL "events are being lost, since there is no more room for those that wait"

static void cut_to(Spool *spool, size_t size) {
    if (ftruncate(spool->file, (off_t)size) == 0)
        spool->size = size;
}

static void send_batch(Spool *spool) {
    char buffer[LIMIT_EVENT_BYTES];
    if (spool->awaited_id || spool->is_denied || spool->sent == spool->size)
        return;
    ssize_t got = pread(spool->file, buffer, sizeof buffer, (off_t)spool->sent);
    Slice lines = {buffer, got > 0 ? (size_t)got : 0};
    size_t last_end = slice_find_last_byte(lines, '\n');
    /* A power cut can leave any bytes in a file. */
    if (last_end == lines.length) {
        cut_to(spool, spool->sent);
        return;
    }
    lines.length = last_end + 1;
    spool->batch_end = spool->sent + lines.length;
    while (lines.length) {
        Slice line = slice_cut(&lines, '\n');
        if (!slice_starts_with(line, "{") || !slice_ends_with(line, "}") || memchr(line.data, 0, line.length))
            continue;
        if (!(spool->awaited_id = member_publish(spool->member, "event", line, MQTT_CONFIRMED)))
            return;
    }
    if (!spool->awaited_id)
        spool->sent = spool->batch_end;
}

/* A line that a power cut has torn would spoil the next. */
static void end_last_line(Spool *spool) {
    char last = '\n';
    if (spool->size && pread(spool->file, &last, 1, (off_t)spool->size - 1) == 1 && last != '\n')
        spool->size += file_write(spool->file, SLICE(" \n")) ? 2 : 0;
}

void spool_open(Spool *spool, Member *member) {
    char path[LIMIT_URL_BYTES];
    *spool = (Spool){.member = member, .file = -1};
    if (!member->settings->fleet.events)
        return;
    if (settings_state_file(member->settings, "events", path)) {
        folder_make(member->settings->engine.records_folder);
        spool->file = open(path, O_RDWR | O_CREAT | O_APPEND | O_NOFOLLOW | O_CLOEXEC, 0600);
    }
    /* On a read-only disk they last as long as the process. */
    if (spool->file < 0) {
        spool->file = memfd_create("events", MFD_CLOEXEC);
        fcntl(spool->file, F_SETFL, O_APPEND);
    }
    off_t size = lseek(spool->file, 0, SEEK_END);
    spool->size = size > 0 ? (size_t)size : 0;
    end_last_line(spool);
}

void spool_close(Spool *spool) {
    if (spool->file >= 0)
        close(spool->file);
}

void spool_add(Spool *spool, Slice line) {
    if (spool->size + line.length <= LIMIT_WAITING_EVENT_BYTES && file_write(spool->file, line)) {
        spool->size += line.length;
    } else {
        cut_to(spool, spool->size);
        spool->fault = FULL;
    }
    send_batch(spool);
}

void spool_listen(Spool *spool, const MqttNews *news) {
    bool is_answer = news->id && news->id == spool->awaited_id;
    if (news->kind != MQTT_CONNECTED && !is_answer)
        return;
    spool->awaited_id = 0;
    spool->is_denied = news->kind == MQTT_DENIED;
    if (spool->is_denied)
        spool->fault = "the broker's rules do not let this screen publish events";
    if (news->kind == MQTT_TAKEN)
        spool->sent = spool->batch_end;
    if (spool->size && spool->sent == spool->size) {
        cut_to(spool, 0);
        spool->sent = spool->size;
        spool->fault = NULL;
    }
    send_batch(spool);
}

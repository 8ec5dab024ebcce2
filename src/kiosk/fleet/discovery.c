#include "kiosk/fleet/discovery.h"

#include "kiosk/fleet/topics.h"
#include "platform/version.h"

typedef struct {
    const char *id, *platform, *name;
    bool needs_commands;
    const char *options; /* members of a JSON object */
} Entity;

/* clang-format off */
static const Entity entities[] = {
    {"screen", "switch", "Screen", true,
     "\"payload_on\":\"screen on\",\"payload_off\":\"screen off\",\"state_on\":\"on\",\"state_off\":\"off\",\"value_template\":\"{{ 'off' if value_json.display == 'off' else 'on' }}\""},
    {"auto", "button", "Follow the hours", true,
     "\"payload_press\":\"screen auto\""},
    {"page", "text", "Page", true,
     "\"command_template\":\"open {{ value }}\",\"value_template\":\"{{ value_json.location[-255:] }}\""},
    {"alert", "text", "Alert", true,
     "\"retain\":true,\"qos\":1,\"command_template\":\"{{ (now().timestamp() * 1000) | int }} {{ '' if value == 'off' else value }}\",\"value_template\":\"{{ value_json.alert[:255] }}\""},
    {"volume", "number", "Volume", true,
     "\"min\":0,\"max\":100,\"unit_of_measurement\":\"%\",\"command_template\":\"volume {{ value | int }}\",\"value_template\":\"{{ value_json.volume }}\""},
    {"take", "button", "Take a picture", true,
     "\"payload_press\":\"screenshot\""},
    {"picture", "image", "Picture", true,
     "\"content_type\":\"image/png\""},
    {"title", "sensor", "Title", false,
     "\"value_template\":\"{{ value_json.title[:255] }}\""},
    {"trouble", "binary_sensor", "Trouble", false,
     "\"device_class\":\"problem\",\"value_template\":\"{{ 'ON' if value_json.faults else 'OFF' }}\""},
    {"temperature", "sensor", "Temperature", false,
     "\"device_class\":\"temperature\",\"unit_of_measurement\":\"°C\",\"value_template\":\"{{ value_json.temperature }}\""},
    {"memory", "sensor", "Memory", false,
     "\"device_class\":\"data_size\",\"unit_of_measurement\":\"MB\",\"value_template\":\"{{ value_json.memory // 1000000 }}\""},
    {"uptime", "sensor", "Uptime", false,
     "\"device_class\":\"duration\",\"unit_of_measurement\":\"s\",\"value_template\":\"{{ value_json.uptime }}\""},
    {"age", "sensor", "Age of the content", false,
     "\"device_class\":\"duration\",\"unit_of_measurement\":\"s\",\"value_template\":\"{{ value_json.content_age }}\""},
};
/* clang-format on */

static void write_entity(const Entity *entity, const char *screen, Writer *out) {
    writer_format(out, "\"%s\":{\"platform\":\"%s\",\"name\":\"%s\",\"unique_id\":\"placard-%s-%s\",",
                  entity->id, entity->platform, entity->name, screen, entity->id);
    if (!strcmp(entity->platform, "image"))
        writer_format(out, "\"image_topic\":\"%s\",", topic_of(screen, "screenshot").text);
    if (!strcmp(entity->id, "alert"))
        writer_format(out, "\"command_topic\":\"%s\",", topic_of(screen, "alert").text);
    writer_put_string(out, entity->options);
    writer_put_byte(out, '}');
}

static void write_device(const Settings *settings, Writer *out) {
    const char *name = settings->engine.name, *separator = "";
    writer_format(out, "{\"device\":{\"identifiers\":[\"placard-%s\"],\"name\":\"%s\",", name, name);
    writer_put_string(out, "\"model\":\"Placard\",\"sw_version\":\"" PLACARD_VERSION
                           "\"},\"origin\":{\"name\":\"Placard\"},");
    writer_format(out, "\"availability_topic\":\"%s\",", topic_of(name, "online").text);
    writer_put_string(out, "\"payload_available\":\"true\",\"payload_not_available\":\"false\",");
    writer_format(out, "\"state_topic\":\"%s\",", topic_of(name, "status").text);
    writer_format(out, "\"command_topic\":\"%s\",\"components\":{", topic_of(name, "command").text);
    for (const Entity *entity = entities; entity < entities + COUNT_OF(entities); entity++) {
        if (entity->needs_commands && !settings->fleet.takes_commands)
            continue;
        writer_put_string(out, separator);
        write_entity(entity, name, out);
        separator = ",";
    }
    writer_put_string(out, "}}");
}

void discovery_announce(Member *member) {
    char buffer[8192];
    Writer out = writer_over(buffer, sizeof buffer);
    if (member->settings->fleet.tells_home_assistant)
        write_device(member->settings, &out);
    mqtt_publish(member->mqtt, topic_of_discovery(member->settings->engine.name).text, writer_text(&out),
                 MQTT_RETAINED);
}

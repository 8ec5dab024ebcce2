/* The program placard-pictures. */
#include "helpers/pictures/picture.h"
#include "helpers/sandbox/serve.h"

#include <string.h>

static void decode(const Task *task) {
    DecodeRequest request;
    memcpy(&request, task->request->body, sizeof request);
    DecodeReply reply = picture_decode(task->input, &request, task->output);
    memcpy(task->reply->body, &reply, sizeof reply);
}

int main(int argc, char **argv) {
    serve_requests(argc, argv, decode);
}

/* The program placard-pictures. */
#include "confined/serve.h"
#include "decoders/picture.h"

#include <string.h>

static void decode(const Errand *errand) {
    DecodeRequest request;
    memcpy(&request, errand->request->body, sizeof request);
    DecodeReply reply = picture_decode(errand->input, &request, errand->output);
    memcpy(errand->reply->body, &reply, sizeof reply);
}

int main(int argc, char **argv) {
    serve_requests(argc, argv, decode);
}

#pragma once

#define PLACARD_VERSION "0.1.0"

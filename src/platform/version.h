#pragma once

#define PLACARD_VERSION "0.2.0"

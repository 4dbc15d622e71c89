// What the Rust side calls; bridge.rs documents it.
#pragma once

#include "rust/cxx.h"

namespace ns3::lab
{

struct AttributeFacts;
struct Plan;
struct Run;

void Simulate(const Plan& plan, Run& run);
int64_t SimulatedNs();
rust::Vec<AttributeFacts> ListAttributes(rust::Str type);
bool AcceptsValue(rust::Str type, rust::Str attribute, rust::Str value);

} // namespace ns3::lab

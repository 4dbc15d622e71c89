#include "attributes.h"

#include "host.h"
#include "log.h"
#include "warnings.h"

#include "ns3/boolean.h"
#include "ns3/double.h"
#include "ns3/integer.h"
#include "ns3/string.h"
#include "ns3/uinteger.h"

#include <iomanip>
#include <optional>

namespace ns3::manet
{
namespace
{

// Marks the value with which an attribute was registered. ns-3 hands that to every new object like
// any other value, but the core must not get it: its defaults depend on the protocol and on each
// other. A value that a user sets is of the plain type, even if it is equal.
struct Unset
{
};

template <typename Value>
struct UnsetValue : Value, Unset
{
    Ptr<AttributeValue> Copy() const override
    {
        return Create<UnsetValue>(*this);
    }
};

// The text that the core reads; nothing for a value of a type that no parameter has.
std::optional<std::string>
ToText(const AttributeValue& value, ffi::ValueType type)
{
    std::ostringstream text;
    if (const auto* words = dynamic_cast<const StringValue*>(&value))
    {
        // ns-3 reads a time without a unit as seconds.
        const std::string given = words->Get();
        const bool isBare = given.find_first_not_of("+-.0123456789e") == std::string::npos;
        text << given << (type == ffi::ValueType::Span && isBare && !given.empty() ? "s" : "");
    }
    else if (const auto* time = dynamic_cast<const TimeValue*>(&value))
    {
        text << time->Get().GetNanoSeconds() << "ns";
    }
    else if (const auto* flag = dynamic_cast<const BooleanValue*>(&value))
    {
        text << std::boolalpha << flag->Get();
    }
    else if (const auto* count = dynamic_cast<const UintegerValue*>(&value))
    {
        text << count->Get();
    }
    else if (const auto* integer = dynamic_cast<const IntegerValue*>(&value))
    {
        text << integer->Get();
    }
    else if (const auto* real = dynamic_cast<const DoubleValue*>(&value))
    {
        text << std::setprecision(std::numeric_limits<double>::digits10) << real->Get();
    }
    else
    {
        return std::nullopt;
    }
    return text.str();
}

// Presents a parameter's natural type, but lets the core check the value, because its error
// says what is allowed.
class ParameterChecker : public AttributeChecker
{
  public:
    ParameterChecker(const ffi::Parameter& parameter, Ptr<const AttributeChecker> natural)
        : m_type(parameter.value_type),
          m_allowed(parameter.allowed),
          m_natural(natural)
    {
    }

    std::optional<std::string> Read(const AttributeValue& value) const
    {
        return ToText(value, m_type);
    }

    bool Check(const AttributeValue& value) const override
    {
        return Read(value).has_value();
    }

    std::string GetValueTypeName() const override
    {
        return m_natural->GetValueTypeName();
    }

    bool HasUnderlyingTypeInformation() const override
    {
        return true;
    }

    std::string GetUnderlyingTypeInformation() const override
    {
        return m_allowed;
    }

    Ptr<AttributeValue> Create() const override
    {
        return m_natural->Create();
    }

    bool Copy(const AttributeValue& source, AttributeValue& destination) const override
    {
        return m_natural->Copy(source, destination);
    }

    /// Fills `value` from text, if it is of the natural type.
    bool Write(const std::string& text, AttributeValue& value) const
    {
        return m_natural->Check(value) && value.DeserializeFromString(text, m_natural);
    }

  private:
    ffi::ValueType m_type;
    std::string m_allowed;
    Ptr<const AttributeChecker> m_natural;
};

} // namespace

// Reads and writes one parameter, or the protocol, in a router's core.
class ParameterAccessor : public AttributeAccessor
{
  public:
    bool HasGetter() const override
    {
        return true;
    }

    bool HasSetter() const override
    {
        return true;
    }

  protected:
    static Host& HostOf(const ObjectBase* object)
    {
        return *dynamic_cast<const RoutingProtocol&>(*object).m_host;
    }
};

namespace
{

class ProtocolAccessor : public ParameterAccessor
{
    bool Set(ObjectBase* object, const AttributeValue& value) const override
    {
        const std::string protocol = dynamic_cast<const StringValue&>(value).Get();
        StopIfRefused([&] { HostOf(object).SetEngine(ffi::new_engine(protocol)); });
        return true;
    }

    bool Get(const ObjectBase* object, AttributeValue& value) const override
    {
        auto* text = dynamic_cast<StringValue*>(&value);
        if (text != nullptr)
        {
            text->Set(std::string(HostOf(object).GetEngine().protocol()));
        }
        return text != nullptr;
    }
};

class ValueAccessor : public ParameterAccessor
{
  public:
    ValueAccessor(const ffi::Parameter& parameter, Ptr<const ParameterChecker> checker)
        : m_name(parameter.name),
          m_default(parameter.default_value),
          m_checker(checker)
    {
    }

  private:
    bool Set(ObjectBase* object, const AttributeValue& value) const override
    {
        if (dynamic_cast<const Unset*>(&value) != nullptr)
        {
            return true;
        }
        Host& host = HostOf(object);
        const auto set = [&] { host.SetParameter(m_name, m_checker->Read(value).value_or("")); };
        if (host.IsConstructed())
        {
            // SetAttribute stops the run on a refusal, and SetAttributeFailSafe returns it.
            return ReportIfRefused(set);
        }
        if (host.GetEngine().has(m_name))
        {
            // ns-3 would ignore a refusal during construction.
            StopIfRefused(set);
        }
        else
        {
            // A default is for all routers, so one for another protocol is no error.
            WarnOnce(std::string(host.GetEngine().protocol()) + " has no parameter " + m_name +
                     ", so the default that was set for it does not apply");
        }
        return true;
    }

    bool Get(const ObjectBase* object, AttributeValue& value) const override
    {
        // ConfigStore reads every attribute, also those that this protocol lacks.
        const std::string inForce(HostOf(object).GetEngine().get(m_name));
        return m_checker->Write(inForce.empty() ? m_default : inForce, value);
    }

    std::string m_name;
    std::string m_default;
    Ptr<const ParameterChecker> m_checker;
};

template <typename Value>
void
AddParameter(TypeId& type, const ffi::Parameter& parameter, Ptr<const AttributeChecker> natural)
{
    const auto checker = Create<ParameterChecker>(parameter, natural);
    UnsetValue<Value> initial;
    checker->Write(std::string(parameter.default_value), initial);
    type.AddAttribute(std::string(parameter.name),
                      std::string(parameter.help),
                      initial,
                      Create<ValueAccessor>(parameter, checker),
                      checker);
}

} // namespace

TypeId
AddParameters(TypeId type)
{
    // ns-3 sets attributes in this order, and the parameters need the protocol.
    type.AddAttribute("Protocol",
                      "The routing protocol, such as aodv or aomdv.",
                      TypeId::ATTR_GET | TypeId::ATTR_CONSTRUCT,
                      StringValue("aodv"),
                      Create<ProtocolAccessor>(),
                      MakeStringChecker());
    for (const ffi::Parameter& parameter : ffi::list_parameters())
    {
        switch (parameter.value_type)
        {
        case ffi::ValueType::Flag:
            AddParameter<BooleanValue>(type, parameter, MakeBooleanChecker());
            break;
        case ffi::ValueType::Count:
            AddParameter<UintegerValue>(type, parameter, MakeUintegerChecker<uint64_t>());
            break;
        case ffi::ValueType::Real:
            AddParameter<DoubleValue>(type, parameter, MakeDoubleChecker<double>());
            break;
        case ffi::ValueType::Span:
            AddParameter<TimeValue>(type, parameter, MakeTimeChecker());
            break;
        case ffi::ValueType::Choice:
            AddParameter<StringValue>(type, parameter, MakeStringChecker());
            break;
        }
    }
    return type;
}

std::vector<std::string>
ListProtocols()
{
    std::vector<std::string> names;
    for (const rust::String& name : ffi::list_protocols())
    {
        names.emplace_back(name);
    }
    return names;
}

void
CheckProtocol(const std::string& protocol)
{
    StopIfRefused([&] { ffi::new_engine(protocol); });
}

void
CheckParameter(const std::string& protocol, const std::string& name, const AttributeValue& value)
{
    std::optional<std::string> text;
    TypeId::AttributeInformation attribute;
    if (RoutingProtocol::GetTypeId().LookupAttributeByName(name, &attribute))
    {
        const auto* checker = dynamic_cast<const ParameterChecker*>(PeekPointer(attribute.checker));
        if (checker == nullptr)
        {
            return;
        }
        text = checker->Read(value);
    }
    // For a wrong type, the core's error then reads: NAME cannot be "of that type".
    StopIfRefused([&] { ffi::new_engine(protocol)->set(name, text.value_or("of that type")); });
}

} // namespace ns3::manet

#include "messages.h"

#include "addresses.h"

#include "ns3/aodv-packet.h"

using namespace ns3;

namespace tests
{

Message
RequestFrom(int originator, uint32_t sequence, int destination)
{
    Message message{Message::Request, 0, sequence, destination, 0, originator, sequence};
    message.unknownSequence = true;
    return message;
}

Message
ReplyFor(int destination, uint32_t sequence, int hops, int originator)
{
    return {Message::Reply, hops, 0, destination, sequence, originator, 0, 10'000};
}

Message
ErrorFor(int destination, uint32_t sequence)
{
    return {Message::Error, 0, 0, destination, sequence};
}

Bytes
Encode(const Message& message)
{
    Packet packet;
    const Ipv4Address destination = AddressOn(0, message.destination);
    const Ipv4Address originator = AddressOn(0, message.originator);
    if (message.type == Message::Request)
    {
        aodv::RreqHeader request(0, 0, message.hops, message.id, destination);
        request.SetDstSeqno(message.destinationSequence);
        request.SetOrigin(originator);
        request.SetOriginSeqno(message.originatorSequence);
        request.SetGratuitousRrep(message.gratuitous);
        request.SetDestinationOnly(message.destinationOnly);
        request.SetUnknownSeqno(message.unknownSequence);
        packet.AddHeader(request);
    }
    else if (message.type == Message::Reply)
    {
        aodv::RrepHeader reply(0, message.hops, destination, message.destinationSequence);
        reply.SetOrigin(originator);
        reply.SetLifeTime(MilliSeconds(message.lifetimeMs));
        reply.SetAckRequired(message.ackRequired);
        packet.AddHeader(reply);
    }
    else if (message.type == Message::Error)
    {
        aodv::RerrHeader error;
        error.AddUnDestination(destination, message.destinationSequence);
        packet.AddHeader(error);
    }
    else
    {
        packet.AddHeader(aodv::RrepAckHeader());
    }
    packet.AddHeader(aodv::TypeHeader(static_cast<aodv::MessageType>(message.type)));
    return BytesOf(packet);
}

Message
Decode(const Bytes& bytes)
{
    Packet packet(bytes.data(), bytes.size());
    aodv::TypeHeader type;
    packet.RemoveHeader(type);
    if (!type.IsValid())
    {
        return {};
    }
    if (type.Get() == aodv::AODVTYPE_RREQ)
    {
        aodv::RreqHeader request;
        packet.RemoveHeader(request);
        return {Message::Request,
                request.GetHopCount(),
                request.GetId(),
                NodeOf(request.GetDst()),
                request.GetDstSeqno(),
                NodeOf(request.GetOrigin()),
                request.GetOriginSeqno(),
                0,
                request.GetGratuitousRrep(),
                request.GetDestinationOnly(),
                request.GetUnknownSeqno()};
    }
    if (type.Get() == aodv::AODVTYPE_RREP)
    {
        aodv::RrepHeader reply;
        packet.RemoveHeader(reply);
        Message message = ReplyFor(NodeOf(reply.GetDst()),
                                   reply.GetDstSeqno(),
                                   reply.GetHopCount(),
                                   NodeOf(reply.GetOrigin()));
        message.lifetimeMs = reply.GetLifeTime().GetMilliSeconds();
        message.ackRequired = reply.GetAckRequired();
        return message;
    }
    if (type.Get() == aodv::AODVTYPE_RERR)
    {
        aodv::RerrHeader error;
        packet.RemoveHeader(error);
        std::pair<Ipv4Address, uint32_t> lowest;
        return error.RemoveUnDestination(lowest) ? ErrorFor(NodeOf(lowest.first), lowest.second)
                                                 : Message();
    }
    aodv::RrepAckHeader ack;
    packet.RemoveHeader(ack);
    return {Message::Ack};
}

} // namespace tests

<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" fmiVersion="3.0"
  modelName="Room" instantiationToken="{room &amp; &quot;board&quot;}" variableNamingConvention="structured">
  <CoSimulation modelIdentifier="room" canHandleVariableCommunicationStepSize="true"
    canBeInstantiatedOnlyOncePerProcess="true"/>
  <TypeDefinitions>
    <EnumerationType name="Mode"><Item name="off" value="0"/><Item name="on" value="1"/></EnumerationType>
  </TypeDefinitions>
  <LogCategories><Category name="logStatusError"/></LogCategories>
  <ModelVariables>
    <Float64 name="time" valueReference="0" causality="independent"/>
    <Float64 name="power" valueReference="1" causality="input" start="0"><Alias name="heating"/></Float64>
    <Float64 name="outside" valueReference="2" causality="parameter" variability="tunable" start="10"/>
    <Float64 name="loss" valueReference="3" causality="parameter" variability="fixed" start="0.5"/>
    <Float64 name="air.T" valueReference="4" causality="output" initial="exact" start="20"/>
    <Float64 name="energy" valueReference="5" causality="output"/>
    <Float64 name="tolerance" valueReference="6"/>
    <Float64 name="stop" valueReference="7"/>
    <Float64 name="table" valueReference="8" causality="calculatedParameter" variability="fixed"/>
    <Float64 name="fault_at" valueReference="9" causality="parameter" variability="fixed" start="0"/>
    <Int32 name="steps" valueReference="10"/>
    <Int32 name="fault" valueReference="11" causality="parameter" variability="fixed" start="0"/>
    <String name="journal" valueReference="12" causality="parameter" variability="fixed"><Start value=""/></String>
    <Float64 name="real_in" valueReference="22" causality="input" variability="discrete" start="0"/>
    <Float64 name="real_out" valueReference="23" causality="output" variability="discrete"/>
    <Boolean name="flag_in" valueReference="26" causality="input" start="false"/>
    <Boolean name="flag_out" valueReference="27" causality="output"/>
    <String name="text_in" valueReference="28" causality="input"><Start value=""/></String>
    <String name="text_out" valueReference="29" causality="output"/>
    <Int32 name="integer_in" valueReference="24" causality="input" start="0"/>
    <Int32 name="integer_out" valueReference="25" causality="output"/>
    <UInt64 name="size" valueReference="13" causality="structuralParameter" variability="fixed" start="2"/>
    <Float64 name="vector_in" valueReference="20" causality="input" variability="discrete" start="0 0"><Dimension valueReference="13"/></Float64>
    <Float64 name="vector_out" valueReference="21" causality="output" variability="discrete"><Dimension valueReference="13"/></Float64>
    <Float32 name="f32_in" valueReference="30" causality="input" variability="discrete" start="0"/>
    <Float32 name="f32_out" valueReference="31" causality="output" variability="discrete"/>
    <Int8 name="i8_in" valueReference="32" causality="input" start="0"/>
    <Int8 name="i8_out" valueReference="33" causality="output"/>
    <Int16 name="i16_in" valueReference="34" causality="input" start="0"/>
    <Int16 name="i16_out" valueReference="35" causality="output"/>
    <Enumeration name="mode_in" valueReference="36" causality="input" declaredType="Mode" start="0"/>
    <Enumeration name="mode_out" valueReference="37" causality="output" declaredType="Mode"/>
    <UInt8 name="u8_in" valueReference="38" causality="input" start="0"/>
    <UInt8 name="u8_out" valueReference="39" causality="output"/>
    <UInt16 name="u16_in" valueReference="40" causality="input" start="0"/>
    <UInt16 name="u16_out" valueReference="41" causality="output"/>
    <UInt32 name="u32_in" valueReference="42" causality="input" start="0"/>
    <UInt32 name="u32_out" valueReference="43" causality="output"/>
    <UInt64 name="u64_in" valueReference="44" causality="input" start="0"/>
    <UInt64 name="u64_out" valueReference="45" causality="output"/>
    <Binary name="bytes_in" valueReference="46" causality="input"><Start value=""/></Binary>
    <Binary name="bytes_out" valueReference="47" causality="output"/>
  </ModelVariables>
  <ModelStructure>
    <Output valueReference="4"/><Output valueReference="5"/><Output valueReference="23"/>
    <Output valueReference="27"/><Output valueReference="29"/><Output valueReference="25"/>
    <Output valueReference="21"/><Output valueReference="31"/><Output valueReference="33"/>
    <Output valueReference="35"/><Output valueReference="37"/><Output valueReference="39"/>
    <Output valueReference="41"/><Output valueReference="43"/><Output valueReference="45"/>
    <Output valueReference="47"/>
    <InitialUnknown valueReference="5"/><InitialUnknown valueReference="8"/><InitialUnknown valueReference="23"/>
    <InitialUnknown valueReference="27"/><InitialUnknown valueReference="29"/><InitialUnknown valueReference="25"/>
    <InitialUnknown valueReference="21"/><InitialUnknown valueReference="31"/><InitialUnknown valueReference="33"/>
    <InitialUnknown valueReference="35"/><InitialUnknown valueReference="37"/><InitialUnknown valueReference="39"/>
    <InitialUnknown valueReference="41"/><InitialUnknown valueReference="43"/><InitialUnknown valueReference="45"/>
    <InitialUnknown valueReference="47"/>
  </ModelStructure>
</fmiModelDescription>

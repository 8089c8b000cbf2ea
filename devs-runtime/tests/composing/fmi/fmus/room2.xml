<?xml version="1.0" encoding="UTF-8"?>
<fmiModelDescription xmlns:xsi="http://www.w3.org/2001/XMLSchema-instance" fmiVersion="2.0"
  modelName="Room" guid="{room &amp; &quot;board&quot;}" variableNamingConvention="structured">
  <CoSimulation modelIdentifier="room" canHandleVariableCommunicationStepSize="true"
    canBeInstantiatedOnlyOncePerProcess="true"/>
  <TypeDefinitions>
    <SimpleType name="Mode"><Enumeration><Item name="off" value="0"/><Item name="on" value="1"/></Enumeration></SimpleType>
  </TypeDefinitions>
  <LogCategories><Category name="logStatusError"/></LogCategories>
  <ModelVariables>
    <ScalarVariable name="time" valueReference="0" causality="independent"><Real/></ScalarVariable>
    <ScalarVariable name="power" valueReference="1" causality="input"><Real start="0"/>
      <Annotations><Tool name="any"><note/></Tool></Annotations>
    </ScalarVariable>
    <ScalarVariable name="outside" valueReference="2" causality="parameter" variability="tunable"><Real start="10"/></ScalarVariable>
    <ScalarVariable name="loss" valueReference="3" causality="parameter" variability="fixed"><Real start="0.5"/></ScalarVariable>
    <ScalarVariable name="air.T" valueReference="4" causality="output" initial="exact"><Real start="20"/></ScalarVariable>
    <ScalarVariable name="energy" valueReference="5" causality="output"><Real/></ScalarVariable>
    <ScalarVariable name="tolerance" valueReference="6"><Real/></ScalarVariable>
    <ScalarVariable name="stop" valueReference="7"><Real/></ScalarVariable>
    <ScalarVariable name="table" valueReference="8" causality="calculatedParameter" variability="fixed"><Real/></ScalarVariable>
    <ScalarVariable name="fault_at" valueReference="9" causality="parameter" variability="fixed"><Real start="0"/></ScalarVariable>
    <ScalarVariable name="steps" valueReference="10" variability="discrete"><Integer/></ScalarVariable>
    <ScalarVariable name="fault" valueReference="11" causality="parameter" variability="fixed"><Integer start="0"/></ScalarVariable>
    <ScalarVariable name="journal" valueReference="12" causality="parameter" variability="fixed"><String start=""/></ScalarVariable>
    <ScalarVariable name="real_in" valueReference="22" causality="input" variability="discrete"><Real start="0"/></ScalarVariable>
    <ScalarVariable name="real_out" valueReference="23" causality="output" variability="discrete"><Real/></ScalarVariable>
    <ScalarVariable name="flag_in" valueReference="26" causality="input" variability="discrete"><Boolean start="false"/></ScalarVariable>
    <ScalarVariable name="flag_out" valueReference="27" causality="output" variability="discrete"><Boolean/></ScalarVariable>
    <ScalarVariable name="text_in" valueReference="28" causality="input" variability="discrete"><String start=""/></ScalarVariable>
    <ScalarVariable name="text_out" valueReference="29" causality="output" variability="discrete"><String/></ScalarVariable>
    <ScalarVariable name="integer_in" valueReference="24" causality="input" variability="discrete"><Enumeration declaredType="Mode" start="0"/></ScalarVariable>
    <ScalarVariable name="integer_out" valueReference="25" causality="output" variability="discrete"><Enumeration declaredType="Mode"/></ScalarVariable>
  </ModelVariables>
  <ModelStructure>
    <Outputs><Unknown index="5"/><Unknown index="6"/><Unknown index="15"/><Unknown index="17"/><Unknown index="19"/><Unknown index="21"/></Outputs>
    <InitialUnknowns><Unknown index="6"/><Unknown index="9"/><Unknown index="15"/><Unknown index="17"/><Unknown index="19"/><Unknown index="21"/></InitialUnknowns>
  </ModelStructure>
</fmiModelDescription>
